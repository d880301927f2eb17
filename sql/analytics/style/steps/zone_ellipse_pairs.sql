-- The two long ellipses of each pair to compare, side by side.
-- grain: snapshot_key, other_key
-- kind: view

{% set moments = ['center_x', 'center_y', 'sigma_x', 'sigma_y', 'rho', 'cutoff'] %}

select
    pairs.snapshot_key,
    pairs.other_key,
    {% for name in moments %}
    one.{{ name }},
    {% endfor %}
    {% for name in moments %}
    other.{{ name }} as other_{{ name }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('zone_pairs') }} as pairs
inner join {{ ref('zone_ellipses') }} as one
    on pairs.snapshot_key = one.snapshot_key and not one.is_short
inner join {{ ref('zone_ellipses') }} as other
    on pairs.other_key = other.snapshot_key and not other.is_short
