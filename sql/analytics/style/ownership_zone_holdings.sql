-- The stocks that each ownership zone was fitted to, with their positions on the style grid.
-- grain: portfolio_id, date, side, security_id
-- kind: result view
-- order: portfolio_id, date desc, side, weight desc, security_id

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('points.is_short') }} as side,  -- text: The side of the portfolio: long or short
    securities.security_id,  -- text: The stock
    sum(points.weight)
        as weight,  -- fraction: Weight among the side's stocks that have size and style scores
    sum(points.weight * (centroids.center_x + points.offset_x)) / sum(points.weight)
        as x,  -- number: The stock's style score, rescaled to the grid of -100 to 400
    sum(points.weight * (centroids.center_y + points.offset_y)) / sum(points.weight)
        as y  -- number: The stock's size score, rescaled to the grid of -100 to 400
from {{ ref('zone_stocks') }} as points
inner join {{ ref('centroids') }} as centroids
    on points.snapshot_key = centroids.snapshot_key and points.is_short = centroids.is_short
inner join {{ ref('security_attributes') }} as securities
    on points.attributes_key = securities.attributes_key
inner join {{ ref('snapshots') }} as snapshots on points.snapshot_key = snapshots.snapshot_key
group by snapshots.portfolio_id, snapshots.date, points.is_short, securities.security_id
