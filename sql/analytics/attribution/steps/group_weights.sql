-- Each holding period's weight and contribution by group, at every level. A security's group is the
-- group that it was in on the day before the period starts. Short positions form groups of their
-- own, so no group's weight can net to zero. The local contribution is from the securities' returns
-- in their own currencies, at the same weights.
-- grain: holding_period_key, level, group_name, is_short

{% set levels = range(1, var('group_columns') | length + 1) %}

with leaf_sums as (
    select
        members.holding_period_key,
        paths.leaf_key,
        members.is_short,
        sum(members.rescaled_weight) as weight,
        sum(members.rescaled_weight * members.security_return) as contribution,
        sum(members.rescaled_weight * coalesce(
            (1 + members.security_return) / currencies.growth - 1, members.security_return
        )) as local_contribution
    from {{ ref('security_weights') }} as members
    inner join {{ ref('holding_periods') }} as periods
        on members.holding_period_key = periods.holding_period_key
    inner join {{ ref('security_groups') }} as paths
        on
            members.description_key = paths.description_key
            and periods.attributes_date = paths.attributes_date
    left join {{ ref('currency_growths') }} as currencies
        on
            members.description_key = currencies.description_key
            and periods.weights_date = currencies.weights_date
            and periods.end_date = currencies.end_date
    where periods.is_top_level and members.rescaled_weight <> 0
    group by members.holding_period_key, paths.leaf_key, members.is_short
),

leaves as (
    select distinct
        {% for level in levels %}
        path_{{ level }},
        {% endfor %}
        leaf_key
    from {{ ref('security_groups') }}
)

{% for level in levels %}
select
    leaf_sums.holding_period_key,
    leaves.path_{{ level }} as group_name,
    leaf_sums.is_short,
    {{ level }} as level,
    {% if level > 1 %}
    min(leaves.path_{{ level - 1 }}) as parent_name,
    {% else %}
    {{ blank('varchar') }} as parent_name,
    {% endif %}
    sum(leaf_sums.weight) as weight,
    sum(leaf_sums.contribution) as contribution,
    sum(leaf_sums.local_contribution) as local_contribution
from leaf_sums
inner join leaves on leaf_sums.leaf_key = leaves.leaf_key
group by leaf_sums.holding_period_key, leaves.path_{{ level }}, leaf_sums.is_short
{{ 'union all' if not loop.last }}
{% endfor %}
