-- The worst fall from a peak within each window, in logs.
-- Pivot months stand a shortest window apart, so every window holds one. The fall lies before the pivot, after it,
-- or across it, and one walk in each direction from each pivot finds all three for every window.
-- A total loss counts as a log so low that the fall rounds to 100%.
-- grain: series_key, as_of_month, months

{% set step = var('mpt.windows') | min %}

with pivots as (
    select
        calendar.month_number as pivot_month,
        span.first_month,
        span.last_month
    from {{ ref('calendar') }} as calendar
    inner join {{ ref('rating_span') }} as span
        on calendar.month_number between span.first_month - {{ step - 1 }} and span.last_month
    where (span.last_month - calendar.month_number) % {{ step }} = 0
),

-- A fall is the lowest sum of consecutive logs, which is the same whichever way the months are read.
walks as (
    select
        months.series_key,
        pivots.pivot_month,
        months.month_number > pivots.pivot_month as is_after,
        case
            when months.month_number > pivots.pivot_month then months.month_number - pivots.pivot_month
            else pivots.pivot_month - months.month_number + 1
        end as steps,
        {{ log_growth('months.total_return') }} - 100 * {{ wipeout('months.total_return') }} as log_growth
    from {{ ref('return_months') }} as months
    inner join pivots
        on months.month_number between pivots.pivot_month - {{ var('mpt.windows') | max - 1 }}
            and least(pivots.pivot_month + {{ step - 1 }}, pivots.last_month)
    where months.series_key in (select pairings.series_key from {{ ref('fund_pairings') }} as pairings)
),

levels as (
    select
        walks.*,
        sum(walks.log_growth) over outward as level
    from walks
    window outward as (partition by walks.series_key, walks.pivot_month, walks.is_after order by walks.steps rows unbounded preceding)
),

falls as (
    select
        levels.*,
        levels.level - greatest(0, max(levels.level) over outward) as fall
    from levels
    window outward as (partition by levels.series_key, levels.pivot_month, levels.is_after order by levels.steps rows unbounded preceding)
),

extremes as (
    select
        series_key,
        pivot_month,
        is_after,
        steps,
        least(0, min(level) over outward) as lowest,
        min(fall) over outward as worst
    from falls
    window outward as (partition by series_key, pivot_month, is_after order by steps rows unbounded preceding)
),

windows as (
    select
        pivots.pivot_month,
        calendar.month_number as as_of_month,
        lengths.months,
        calendar.month_number - pivots.pivot_month as steps_after
    from pivots
    inner join {{ ref('calendar') }} as calendar
        on calendar.month_number between greatest(pivots.pivot_month, pivots.first_month)
            and least(pivots.pivot_month + {{ step - 1 }}, pivots.last_month)
    cross join {{ listed(var('mpt.windows'), 'months') }} as lengths
)

select
    earlier.series_key,
    windows.as_of_month,
    windows.months,
    least(earlier.worst, later.worst, earlier.lowest + later.lowest) as log_fall
from windows
inner join extremes as earlier
    on windows.pivot_month = earlier.pivot_month and windows.months - windows.steps_after = earlier.steps and not earlier.is_after
left join (select * from extremes where is_after) as later
    on earlier.series_key = later.series_key and windows.pivot_month = later.pivot_month and windows.steps_after = later.steps
