-- Points on the outline of each ownership zone, in drawing order. The last point repeats the first.
-- grain: portfolio_id, date, side, grid, point
-- kind: result view

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('points.is_short') }} as side,  -- text: The side of the portfolio: long or short
    points.grid,  -- integer: Squares in the grid: 25 for the whole ellipse, 9 if clipped to the box
    points.point,  -- integer: The point's position in the drawing order, from 0
    points.x,  -- number: The point's style (value-growth) coordinate, on the grid of -100 to 400
    points.y  -- number: The point's size coordinate, on the grid of -100 to 400
from {{ ref('zone_outline_points') }} as points
inner join {{ ref('snapshots') }} as snapshots on points.snapshot_key = snapshots.snapshot_key
