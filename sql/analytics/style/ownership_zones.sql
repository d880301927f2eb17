-- Each portfolio's ownership zone: the ellipse on the style grid that contains most of its stock
-- weight. The long and the short side each have their own zone. Style (x) and size (y) scores are
-- rescaled to a grid from -100 to 400.
-- grain: portfolio_id, date, side
-- kind: result
-- show: portfolio_id, date, side, center_x, center_y, sigma_x, sigma_y, rho, cutoff
-- order: portfolio_id, date desc, side

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('zones.is_short') }} as side,  -- text: The side of the portfolio: long or short
    zones.center_x,  -- number: The zone's center: mean style score, rescaled to the grid
    zones.center_y,  -- number: The zone's center: mean size score, rescaled to the grid
    zones.sigma_x,  -- number: Weighted standard deviation of the style (value-growth) scores, on the grid of -100 to 400
    zones.sigma_y,  -- number: Weighted standard deviation of the size scores, on the grid of -100 to 400
    zones.rho,  -- number: Weighted correlation of style and size scores; NULL if a sigma is zero
    zones.cutoff,  -- number: Squared Mahalanobis distance from the zone's center to its outline
    zones.weight_inside,  -- fraction: Share of the scored stocks, by weight, inside the zone
    shapes.semi_major,  -- number: Half the length of the ellipse's long axis
    shapes.semi_minor,  -- number: Half the ellipse's short axis; 0 if the zone is a line or a point
    shapes.tilt_degrees,  -- number: The angle of the ellipse's long axis, counterclockwise from the style axis, from -90 to 90
    shapes.area,  -- number: Area of the unclipped ellipse; one grid square is 10,000
    least(greatest(zones.center_x, 0), 300)
        as trimmed_x,  -- number: center_x, limited to the nine-square style box
    least(greatest(zones.center_y, 0), 300)
        as trimmed_y  -- number: center_y, limited to the nine-square style box
from {{ ref('zone_cutoffs') }} as zones
inner join {{ ref('snapshots') }} as snapshots on zones.snapshot_key = snapshots.snapshot_key
left join {{ ref('zone_shapes') }} as shapes
    on zones.snapshot_key = shapes.snapshot_key and zones.is_short = shapes.is_short
