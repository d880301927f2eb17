-- The maximum drawdown between daily closes, starting from the last close before the period. This
-- needs a close at least every ten days, or a drawdown between two closes could be missed.
-- grain: id
-- kind: query

{% set so_far %}partition by id order by date rows unbounded preceding{% endset %}

with closes as (
    select
        subjects.id,
        subjects.start_date,
        subjects.end_date,
        daily.date,
        daily.previous_date,
        daily.stands_until,
        {{ log_growth_within('subjects') }} as log_growth
    from {{ ref('period_subjects') }} as subjects
    {{ join_days(ref('daily_growth'), 'subjects') }}
),

levels as (
    select
        closes.*,
        sum(log_growth) over ({{ so_far }}) as level
    from closes
),

falls as (
    select
        levels.*,
        level - greatest(max(level) over ({{ so_far }}), 0) as log_fall
    from levels
)

select
    falls.id,
    {{ growth_or_ruin('min(falls.log_fall)') }} - 1 as daily_drawdown
from falls
group by falls.id, falls.start_date, falls.end_date
having
    {{ days_cover('falls', 'falls') }}
    and max({{ days('falls.previous_date', 'falls.date') }}) <= 10
