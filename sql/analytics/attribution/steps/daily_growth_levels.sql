-- The level of each daily series in its own currency, and the days for which each level is valid.
-- Daily returns start a new continuous run after a gap of more than ten days. A price is valid for
-- ten days at most.
-- grain: series_key, run, valid_from
-- kind: view

with steps as (
    select
        series.series_key,
        dated.date,
        lead(dated.date) over (partition by series.series_key order by dated.date) as next_date,
        dated.figure,
        dated.unit,
        coalesce({{ days('dated.previous_date', 'dated.date') }}, 99) > 10 as opens_run,
        {{ rests_until('dated.date', 'calendar') }} as rests_until,
        case
            when {{ days('calendar.month_start', 'dated.date') }} <= calendar.opening_days
                then {{ add_days('calendar.month_start', -1) }}
            when {{ weekday('dated.date') }} = 0 then {{ add_days('dated.date', -3) }}
            else {{ add_days('dated.date', -1) }}
        end as day_before
    from {{ ref('dated_rows') }} as dated
    inner join {{ ref('series_summaries') }} as summaries
        on dated.summary_key = summaries.summary_key
    inner join {{ ref('attributed_series') }} as series
        on summaries.id = series.id and series.daily_table = 'returns'
    inner join {{ ref('calendar') }} as calendar on dated.month_number = calendar.month_number
    where summaries.input_table = 'returns'
),

runs as (
    select
        steps.*,
        sum(case when opens_run then 1 else 0 end) over (partition by series_key order by date)
            as run
    from steps
)

select
    series_key,
    run,
    date as valid_from,
    case
        when {{ days('date', 'next_date') }} <= 10 then {{ add_days('next_date', -1) }}
        else rests_until
    end as valid_to,
    sum({{ log_growth('figure') }}) over so_far as log_level,
    sum({{ wipeout('figure') }}) over so_far as wipeouts,
    unit
from runs
window so_far as (partition by series_key, run order by date)
union all
select
    series_key,
    run,
    day_before as valid_from,
    {{ add_days('date', -1) }} as valid_to,
    0 as log_level,
    0 as wipeouts,
    unit
from runs
where opens_run
union all
select
    series.series_key,
    1 as run,
    levels.date as valid_from,
    case
        when lead(levels.date) over in_order is null
            then {{ rests_until('levels.date', 'calendar') }}
        else least(
            {{ add_days('lead(levels.date) over in_order', -1) }},
            {{ add_days('levels.date', 10) }}
        )
    end as valid_to,
    -- No return can start from a price of 0.
    case when levels.worth > 0 then ln(levels.worth) end as log_level,
    case when levels.worth > 0 then 0 else 1 end as wipeouts,
    levels.unit
from {{ ref('price_levels') }} as levels
inner join {{ ref('attributed_series') }} as series
    on levels.id = series.id and series.daily_table = 'prices'
inner join {{ ref('calendar') }} as calendar on levels.month_number = calendar.month_number
window in_order as (partition by levels.id order by levels.date)
