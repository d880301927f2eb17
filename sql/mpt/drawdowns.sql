-- The worst fall from a peak within each window, in logs. It lies before the window's pivot, after it, or across it,
-- so one walk in each direction from each pivot serves every window.
-- grain: series_key, as_of_month, months

{% set outward = 'partition by series_key, pivot_month, is_after order by steps rows' %}

with opened as (
    select
        strides.*,
        coalesce(sum(closing) over ({{ outward }} between unbounded preceding and 1 preceding), 0) as opening
    from {{ ref('drawdown_strides') }} as strides
),

falls as (
    select
        series_key,
        pivot_month,
        is_after,
        steps,
        opening + lowest as lowest,
        least(worst, opening + lowest - max(opening + highest) over ({{ outward }} between unbounded preceding and 1 preceding))
            as fall
    from opened
),

extremes as (
    select
        series_key,
        pivot_month,
        is_after,
        steps,
        min(lowest) over ({{ outward }} unbounded preceding) as lowest,
        min(fall) over ({{ outward }} unbounded preceding) as worst
    from falls
),

windows as (
    select
        pivots.pivot_month,
        calendar.month_number as as_of_month,
        lengths.months,
        calendar.month_number - pivots.pivot_month as steps_after
    from {{ ref('drawdown_pivots') }} as pivots
    inner join {{ ref('calendar') }} as calendar on calendar.month_number between pivots.first_month and pivots.last_month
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
    on windows.pivot_month = earlier.pivot_month and windows.months - windows.steps_after = earlier.steps and not earlier.is_after
left join afterwards as later
    on earlier.series_key = later.series_key and windows.pivot_month = later.pivot_month and windows.steps_after = later.steps
