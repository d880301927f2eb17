-- Points around each zone, in drawing order. The last repeats the first.
-- grain: portfolio_id, date, side, grid, point
-- kind: result view

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('points.is_short') }} as side,  -- text: long or short
    points.grid,  -- integer: 25 is the whole ellipse; 9 is its part within the nine squares, if any
    points.point,  -- integer: Counts from 0
    points.x,  -- number: Rescaled style score
    points.y  -- number: Rescaled size score
from {{ ref('zone_outline_points') }} as points
inner join {{ ref('snapshots') }} as snapshots on points.snapshot_key = snapshots.snapshot_key
