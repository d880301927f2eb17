-- Each group's effects, linked over each scope (a single period, a display period or the whole
-- span). An effect that is unknown in one period is unknown for the scope.
-- grain: scope_key, level, group_name, is_short

select
    factors.scope_key,
    effects.level,
    effects.group_name,
    {% for effect in ['weighting', 'selection', 'interaction', 'currency_effect'] %}
    {% set linked %}effects.{{ effect }} * factors.{{ effect }}_factor{% endset %}
    {{ sum_if_all_known(linked) }} as {{ effect }},
    {% endfor %}
    effects.is_short
from {{ ref('single_period_effects') }} as effects
inner join {{ ref('linking_factors') }} as factors
    on effects.period_key = factors.period_key and effects.level = factors.level
group by factors.scope_key, effects.level, effects.group_name, effects.is_short
