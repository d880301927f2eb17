-- The months at which windows are cut in two, called pivots. A window's maximum drawdown is then
-- put together from its two parts, which overlapping windows share. Pivots are spaced by the
-- shortest window length, so that every window contains one. Each row gives the last rating month
-- that uses the pivot.
-- grain: pivot_month

{% set step = var('mpt.windows') | min %}

select
    calendar.month_number as pivot_month,
    greatest(calendar.month_number, span.first_month) as first_month,
    least(calendar.month_number + {{ step - 1 }}, span.last_month) as last_month
from {{ ref('calendar') }} as calendar
inner join {{ ref('rating_span') }} as span
    on calendar.month_number between span.first_month - {{ step - 1 }} and span.last_month
where (span.last_month - calendar.month_number) % {{ step }} = 0
