-- Two figures for each month that has a usable close. One is the value of one original share with
-- everything reinvested, in the series' own currency. The other is the NAV adjusted for splits
-- only, in the run's currency if one is set.
-- grain: series_key, month_number
-- needs: prices
-- columns: series_key integer, month_number integer, worth number, unit text, nav number

with steps as (
    select
        summary_key,
        month_number,
        sum(log_units) as log_units,
        sum(log_split) as log_split
    from {{ ref('share_steps') }}
    group by summary_key, month_number
),

levels as (
    select
        months.id,
        months.month_number,
        months.left_out,
        closes.date,
        coalesce(closes.unit, stated.unit, {{ run_currency() }}) as unit,
        {{ compounded('closes.figure', 'steps.log_units') }} as worth,
        case
            when not habits.adjusted then {{ compounded('closes.figure', 'steps.log_split') }}
        end as nav
    from {{ ref('observed_months') }} as months
    inner join {{ ref('price_habits') }} as habits on months.summary_key = habits.summary_key
    inner join {{ ref('dated_rows') }} as closes
        on months.summary_key = closes.summary_key and months.closing_date = closes.date
    left join steps
        on months.summary_key = steps.summary_key and months.month_number = steps.month_number
    left join {{ ref('series_currencies') }} as stated
        on months.id = stated.id and {{ is_converting() }}
    window so_far as (partition by months.summary_key order by months.month_number)
)

select
    series.series_key,
    levels.month_number,
    levels.worth,
    levels.unit,
    levels.nav * {{ rate_of('rates', 'levels.unit') }} as nav
from levels
inner join {{ ref('given_series') }} as series on levels.id = series.id
{{ join_rate(ref('conversion_rates'), 'rates', 'levels.unit', 'last_day(levels.date)') }}
where levels.left_out is null
