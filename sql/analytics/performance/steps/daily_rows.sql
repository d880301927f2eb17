-- The return from each close of a daily series to the next, in the run's currency. A price has the
-- same distributions, splits and corrections as in the monthly returns. Each close is converted at
-- its day's exchange rate, and the last close of a finished month at the month-end rate.
-- grain: summary_key, date
-- kind: view

with closes as (
    select
        dated.summary_key,
        months.input_table,
        series.series_key,
        dated.date,
        dated.month_number,
        dated.figure,
        dated.previous_figure,
        dated.unit,
        -- A given return after a gap covers only its own day.
        case
            when months.input_table = 'prices' then dated.previous_date
            when {{ days('dated.previous_date', 'dated.date') }} <= 10 then dated.previous_date
            else {{ day_before('dated.date', 'calendar') }}
        end as previous_date,
        {{ rests_until('dated.date', 'calendar') }} as stands_until,
        case
            when dated.date = months.closing_date and months.left_out is null
                then calendar.month_end
            else dated.date
        end as rate_date
    from {{ ref('dated_rows') }} as dated
    inner join {{ ref('observed_months') }} as months
        on dated.summary_key = months.summary_key and dated.month_number = months.month_number
    inner join {{ ref('given_series') }} as series on months.id = series.id
    inner join {{ ref('calendar') }} as calendar on dated.month_number = calendar.month_number
    where months.frequency = 'daily' and months.input_table <> 'rates'
),

local_days as (
    select
        closes.*,
        case
            when closes.input_table = 'returns' then 1 + closes.figure
            when closes.previous_figure > 0
                then closes.figure * exp(coalesce(steps.log_units, 0)) / closes.previous_figure
        end as growth
    from closes
    left join {{ ref('share_steps') }} as steps
        on closes.summary_key = steps.summary_key and closes.date = steps.date
),

{% if var('currency') %}
foreign_days as (
    select
        local_days.*,
        coalesce(local_days.unit, moved.unit) as closing_unit,
        coalesce(
            case when local_days.input_table = 'prices' then lag(local_days.unit) over in_order end,
            local_days.unit,
            moved.unit
        ) as opening_unit,
        case
            when lag(local_days.date) over in_order = local_days.previous_date
                then lag(local_days.rate_date) over in_order
            else local_days.previous_date
        end as previous_rate_date
    from local_days
    inner join {{ ref('foreign_series') }} as moved on local_days.series_key = moved.series_key
    window in_order as (partition by local_days.summary_key order by local_days.date)
),

{% set rates = ref('conversion_rates') %}
currency_growth as (
    select
        days.summary_key,
        days.date,
        {{ rate_of('closing', 'days.closing_unit') }}
        / {{ rate_of('opening', 'days.opening_unit') }} as growth
    from foreign_days as days
    {{ join_rate(rates, 'opening', 'days.opening_unit', 'days.previous_rate_date') }}
    {{ join_rate(rates, 'closing', 'days.closing_unit', 'days.rate_date') }}
),
{% endif %}

converted as (
    select
        local_days.summary_key,
        local_days.input_table,
        local_days.series_key,
        local_days.date,
        local_days.month_number,
        local_days.previous_date,
        local_days.stands_until,
        {% if var('currency') %}
        local_days.growth * case when currency.date is null then 1 else currency.growth end - 1
            as total_return
        {% else %}
        local_days.growth - 1 as total_return
        {% endif %}
    from local_days
    {% if var('currency') %}
    left join currency_growth as currency
        on local_days.summary_key = currency.summary_key and local_days.date = currency.date
    {% endif %}
)

select * from converted
where total_return is not null and {{ by_as_of('month_number') }}
