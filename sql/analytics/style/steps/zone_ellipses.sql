-- The six numbers that fix each ellipse, in the order in which the Python fit takes them.
-- grain: snapshot_key, is_short
-- kind: view

select
    snapshot_key,
    is_short,
    {% for name in ['center_x', 'center_y', 'sigma_x', 'sigma_y', 'rho', 'cutoff'] %}
    coalesce({{ name }}, 0) as {{ name }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('zone_cutoffs') }}
