-- The cumulative growth (level) of each series through time. Growth is known only between two
-- points of the same continuous run of returns. A monthly series has a level only at month ends. A
-- series that ends in a total loss keeps that level indefinitely. A daily level in another currency
-- is converted at its own day's exchange rate, and is unknown without that rate.
-- grain: series_key, run, valid_from

with runs as (
    select runs.*
    from {{ ref('unbroken_histories') }} as runs
    inner join {{ ref('attributed_series') }} as series on runs.series_key = series.series_key
    where series.daily_table is null
),

days as (
    select
        levels.*,
        case when moved.series_key is not null then coalesce(levels.unit, moved.unit) end
            as foreign_unit
    from {{ ref('daily_growth_levels') }} as levels
    left join {{ ref('foreign_series') }} as moved on levels.series_key = moved.series_key
),

points as (
    select
        months.series_key,
        runs.first_month as run,
        {{ month_end('months.month_number') }} as valid_from,
        {{ month_end('months.month_number') }} as valid_to,
        sum({{ log_growth('months.total_return') }}) over so_far as log_level,
        sum({{ wipeout('months.total_return') }}) over so_far as wipeouts,
        {{ blank('varchar') }} as foreign_unit
    from {{ ref('return_months') }} as months
    inner join runs
        on
            months.series_key = runs.series_key
            and months.month_number between runs.first_month and runs.last_month
    window so_far as (partition by months.series_key, runs.first_month order by months.month_number)
    union all
    select
        series_key,
        first_month as run,
        {{ month_end('first_month - 1') }} as valid_from,
        {{ month_end('first_month - 1') }} as valid_to,
        0 as log_level,
        0 as wipeouts,
        {{ blank('varchar') }} as foreign_unit
    from runs
    union all
    select
        days.series_key,
        days.run,
        days.valid_from,
        days.valid_to,
        days.log_level + ln({{ rate_of('rates', 'days.foreign_unit') }}) as log_level,
        days.wipeouts,
        days.foreign_unit
    from days
    {{ join_rate(ref('conversion_rates'), 'rates', 'days.foreign_unit', 'days.valid_from') }}
    where {{ rate_of('rates', 'days.foreign_unit') }} is not null
)

select
    series_key,
    cast(run as integer) as run,
    valid_from,
    valid_to,
    log_level,
    cast(wipeouts as integer) as wipeouts,
    wipeouts > 0 and valid_from = max(valid_from) over (partition by series_key) as is_dead,
    foreign_unit
from points
