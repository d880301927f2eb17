select lines.*, {{ is_kept('lines', 'attributable') }} as is_kept
from {{ ref('inferred_weights') }} as lines
left join {{ ref('attributable_periods') }} as attributable
    on lines.held_period_key = attributable.holding_period_key
