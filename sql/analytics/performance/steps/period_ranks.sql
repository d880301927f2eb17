-- Each series' growth over its period, ranked among the share classes of its category that have
-- returns for the whole period. This is the only step that needs every fund even when only one fund
-- is asked for.
-- grain: series_key
-- kind: query

with spans as (
    select
        series_key,
        start_date,
        end_date
    from {{ ref('period_subjects') }}
),

growth as (
    {{ span_growth('spans', asked_months(ref('return_months')), ref('daily_growth')) }}
),

measured as (
    select
        subjects.series_key,
        subjects.peer_group,
        growth.log_growth,
        {{ growth_or_ruin('growth.log_growth') }} - 1 as total_return,
        -- A year has twelve whole months, or 365 days in any other period.
        case
            when subjects.is_whole then subjects.months / 12e0
            else ({{ days('subjects.start_date', 'subjects.end_date') }} + 1) / 365e0
        end as years
    from growth
    inner join {{ ref('period_subjects') }} as subjects on growth.series_key = subjects.series_key
),

-- Returns are ranked as trailing_returns reports them, so that the same ones are tied.
{% set log_growth %}log_growth / greatest(years, 1){% endset %}
{% set reported %}({{ growth_or_ruin(log_growth) }} - 1){% endset %}
placed as (
    select
        measured.*,
        case when years >= 1 then {{ reported }} end as annual_return,
        count(*) over (partition by peer_group) as peers,
        rank() over (partition by peer_group order by {{ to_places(reported, 10) }} desc) as place
    from measured
)

select
    series_key,
    total_return,
    annual_return,
    case when peer_group is not null then {{ percentile_rank('place', 'peers') }} end
        as category_rank,
    case when peer_group is not null then cast(peers as integer) end as peers
from placed
