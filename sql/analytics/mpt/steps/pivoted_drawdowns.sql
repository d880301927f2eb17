-- The maximum drawdown within each window, in a form for any engine. In plain SQL, with level as
-- the running sum of the window's log growth, it is
--     min(level - greatest(0, max(level) over (order by month_number)))
-- which needs a row for each fund, rating month and month in the window. But the drawdown lies
-- before the window's pivot month, after it, or across it, so one pass each way from a pivot serves
-- all windows. tests/models/test_fast_forms.py checks that the two forms are equal.
-- grain: series_key, as_of_month, months
-- kind: view

{% set outward %}partition by series_key, pivot_month, is_after order by steps{% endset %}

with opened as (
    select
        blocks.*,
        coalesce(sum(closing) over nearer_blocks, 0) as opening
    from {{ ref('drawdown_blocks') }} as blocks
    window nearer_blocks as ({{ outward }} rows between unbounded preceding and 1 preceding)
),

falls as (
    select
        series_key,
        pivot_month,
        is_after,
        steps,
        opening + lowest as lowest,
        least(worst, opening + lowest - max(opening + highest) over nearer_blocks) as fall
    from opened
    window nearer_blocks as ({{ outward }} rows between unbounded preceding and 1 preceding)
),

extremes as (
    select
        series_key,
        pivot_month,
        is_after,
        steps,
        min(lowest) over so_far as lowest,
        min(fall) over so_far as worst
    from falls
    window so_far as ({{ outward }} rows unbounded preceding)
),

windows as (
    select
        pivots.pivot_month,
        calendar.month_number as as_of_month,
        lengths.months,
        calendar.month_number - pivots.pivot_month as steps_after
    from {{ ref('drawdown_pivots') }} as pivots
    inner join {{ ref('calendar') }} as calendar
        on calendar.month_number between pivots.first_month and pivots.last_month
    cross join {{ listed(var('mpt.windows'), 'months') }} as lengths
),

afterwards as (
    select * from extremes
    where is_after
)

select
    earlier.series_key,
    windows.as_of_month,
    windows.months,
    least(earlier.worst, later.worst, earlier.lowest + later.lowest) as log_fall
from windows
inner join extremes as earlier
    on
        windows.pivot_month = earlier.pivot_month
        and windows.months - windows.steps_after = earlier.steps
        and not earlier.is_after
left join afterwards as later
    on
        earlier.series_key = later.series_key
        and windows.pivot_month = later.pivot_month
        and windows.steps_after = later.steps
