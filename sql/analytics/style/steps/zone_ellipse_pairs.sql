-- The long-side ellipses of each pair of portfolios to compare, in one row.
-- grain: snapshot_key, other_key
-- kind: view

select
    pairs.snapshot_key,
    pairs.other_key,
    one.center_x,
    one.center_y,
    one.sigma_x,
    one.sigma_y,
    one.rho,
    one.cutoff,
    other.center_x as other_center_x,
    other.center_y as other_center_y,
    other.sigma_x as other_sigma_x,
    other.sigma_y as other_sigma_y,
    other.rho as other_rho,
    other.cutoff as other_cutoff
from {{ ref('zone_pairs') }} as pairs
inner join {{ ref('zone_ellipses') }} as one
    on pairs.snapshot_key = one.snapshot_key and not one.is_short
inner join {{ ref('zone_ellipses') }} as other
    on pairs.other_key = other.snapshot_key and not other.is_short
