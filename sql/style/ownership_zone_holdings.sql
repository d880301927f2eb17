-- The stocks that each zone was fitted to, where they stand on its grid.
-- grain: portfolio_id, date, side, security_id
-- kind: result view
-- order: portfolio_id, date desc, side, weight desc, security_id

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('points.is_short') }} as side,  -- text: long or short
    profiles.security_id,  -- text: The stock
    sum(points.weight) as weight,  -- fraction: Share of the side's scored weight
    sum(points.weight * (centres.center_x + points.offset_x)) / sum(points.weight) as x,  -- number: Rescaled style score
    sum(points.weight * (centres.center_y + points.offset_y)) / sum(points.weight) as y  -- number: Rescaled size score
from {{ ref('zone_points') }} as points
inner join {{ ref('style_centres') }} as centres
    on points.snapshot_key = centres.snapshot_key and points.is_short = centres.is_short
inner join {{ ref('profiles') }} as profiles on points.profile_key = profiles.profile_key
inner join {{ ref('snapshots') }} as snapshots on points.snapshot_key = snapshots.snapshot_key
group by snapshots.portfolio_id, snapshots.date, points.is_short, profiles.security_id
