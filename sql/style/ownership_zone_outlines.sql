-- Points around each zone, in drawing order. The last repeats the first.
-- grain: portfolio_id, date, side, grid, point
-- kind: result view

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('rims.is_short') }} as side,  -- text: long or short
    rims.grid,  -- integer: 25 is the whole ellipse; 9 is its part within the nine squares, if any
    rims.point,  -- integer: Counts from 0
    rims.x,  -- number: Rescaled style score
    rims.y  -- number: Rescaled size score
from {{ ref('zone_outline_points') }} as rims
inner join {{ ref('snapshots') }} as snapshots on rims.snapshot_key = snapshots.snapshot_key
