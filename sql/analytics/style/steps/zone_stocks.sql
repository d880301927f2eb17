-- Each side's scored stocks on the rescaled grid, with weights that add up to 1 (equation 1).
-- grain: snapshot_key, is_short, attributes_key, instrument, part
-- kind: view

select
    positions.snapshot_key,
    positions.is_short,
    positions.attributes_key,
    positions.instrument,
    positions.part,
    positions.weight / centroids.scored_weight as weight,
    {{ rescale_style('securities.value_growth_score') }} - centroids.center_x as offset_x,
    {{ rescale_size('securities.size_score', 'centroids.small_knot', 'centroids.giant_knot') }}
    - centroids.center_y as offset_y
from {{ ref('look_through_positions') }} as positions
inner join {{ ref('security_attributes') }} as securities
    on positions.attributes_key = securities.attributes_key
inner join {{ ref('centroids') }} as centroids
    on positions.snapshot_key = centroids.snapshot_key and positions.is_short = centroids.is_short
where positions.asset_class = 'stock' and positions.weight <> 0 and securities.style_box is not null
