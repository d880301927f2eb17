-- How the exchange rate of each foreign security grew over each period: closing rate / opening
-- rate. The security's growth in the run's currency, divided by this ratio, is its growth in local
-- currency. The rates are the same ones that converted the security's returns. Where a price
-- changes its currency, that day or month uses the new currency's exchange rate move, as it is for
-- local_return in monthly_returns.
-- grain: description_key, weights_date, end_date
-- needs: currency
-- columns: description_key integer, weights_date date, end_date date, growth number

with points as (
    select
        levels.series_key,
        levels.run,
        levels.valid_from as date,
        lag(levels.valid_from) over in_order as previous_date,
        levels.foreign_unit,
        series.daily_table is not null as is_daily
    from {{ ref('growth_levels') }} as levels
    inner join {{ ref('foreign_series') }} as moved on levels.series_key = moved.series_key
    inner join {{ ref('attributed_series') }} as series on levels.series_key = series.series_key
    window in_order as (partition by levels.series_key, levels.run order by levels.valid_from)
),

{% set rates = ref('conversion_rates') %}
moves as (
    select
        points.series_key,
        points.run,
        points.date,
        case
            when points.is_daily then closing.rate / opening.rate
            when months.local_return > -1 then (1 + months.total_return) / (1 + months.local_return)
        end as growth
    from points
    {{ join_rate(rates, 'closing', 'points.foreign_unit', 'points.date') }}
    {{ join_rate(rates, 'opening', 'points.foreign_unit', 'points.previous_date') }}
    left join {{ ref('converted_months') }} as months
        on
            points.series_key = months.series_key
            and {{ month_of('points.date') }} = months.month_number
),

rate_levels as (
    select
        series_key,
        run,
        date,
        sum(ln(coalesce(growth, 1))) over (partition by series_key, run order by date) as log_rate
    from moves
),

period_end_rates as (
    select
        levels.series_key,
        levels.date,
        rate_levels.log_rate
    from {{ ref('period_end_levels') }} as levels
    inner join rate_levels
        on
            levels.series_key = rate_levels.series_key
            and levels.run = rate_levels.run
            and levels.level_date = rate_levels.date
),

periods as (
    select distinct
        weights_date,
        end_date
    from {{ ref('holding_periods') }}
)

select
    held.description_key,
    periods.weights_date,
    periods.end_date,
    exp(at_end.log_rate - at_start.log_rate) as growth
from periods
inner join period_end_rates as at_start on periods.weights_date = at_start.date
inner join period_end_rates as at_end
    on at_start.series_key = at_end.series_key and periods.end_date = at_end.date
inner join {{ ref('security_series') }} as held on at_start.series_key = held.series_key
