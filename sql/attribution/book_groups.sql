-- Each book's weight and contribution by group, at every level. A security's group is the one it had at the weights
-- date. Short positions form groups of their own, so no group's weight can net to nothing.
-- grain: book_key, level, group_name, is_short

{% set levels = range(1, var('group_columns') | length + 1) %}

with leaf_sums as (
    select
        members.book_key,
        paths.leaf_key,
        members.is_short,
        sum(members.rescaled_weight) as weight,
        sum(members.rescaled_weight * members.security_return) as contribution
    from {{ ref('book_members') }} as members
    inner join {{ ref('books') }} as books on members.book_key = books.book_key
    inner join {{ ref('identity_groups') }} as paths on members.identity_key = paths.identity_key and books.epoch = paths.epoch
    where books.is_principal and members.rescaled_weight <> 0
    group by members.book_key, paths.leaf_key, members.is_short
),

leaves as (
    select distinct
        {% for level in levels %}
        path_{{ level }},
        {% endfor %}
        leaf_key
    from {{ ref('identity_groups') }}
)

{% for level in levels %}
select
    leaf_sums.book_key,
    leaves.path_{{ level }} as group_name,
    leaf_sums.is_short,
    {{ level }} as level,
    {{ 'min(leaves.path_%d)' | format(level - 1) if level > 1 else blank('varchar') }} as parent_name,
    sum(leaf_sums.weight) as weight,
    sum(leaf_sums.contribution) as contribution
from leaf_sums
inner join leaves on leaf_sums.leaf_key = leaves.leaf_key
group by leaf_sums.book_key, leaves.path_{{ level }}, leaf_sums.is_short
{{ 'union all' if not loop.last }}
{% endfor %}
