select
    {% call(name, unit_term) for_each_statistic() %}
    max(eligible_weight) filter (where statistic = '{{ name }}') as {{ name }}_eligible,
    max(covered_weight) filter (where statistic = '{{ name }}') as {{ name }}_covered,
    max(figure) filter (where statistic = '{{ name }}') as {{ name }}_value,
    {% endcall %}
    snapshot_key,
    is_short
from {{ ref('statistic_values') }}
group by snapshot_key, is_short
