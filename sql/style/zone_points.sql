-- Each side's scored stocks on the rescaled grid, with weights that add up to 1 (equation 1).
-- grain: snapshot_key, is_short, profile_key, instrument, part
-- kind: view

select
    positions.snapshot_key,
    positions.is_short,
    positions.profile_key,
    positions.instrument,
    positions.part,
    positions.weight / centres.scored_weight as weight,
    {{ rescale_style('profiles.value_growth_score') }} - centres.center_x as offset_x,
    {{ rescale_size('profiles.size_score', 'centres.small_knot', 'centres.giant_knot') }} - centres.center_y as offset_y
from {{ ref('positions') }} as positions
inner join {{ ref('profiles') }} as profiles on positions.profile_key = profiles.profile_key
inner join {{ ref('style_centres') }} as centres
    on positions.snapshot_key = centres.snapshot_key and positions.is_short = centres.is_short
where positions.asset_class = 'stock' and positions.weight <> 0 and profiles.style_box is not null
