{#
Folds the rows that one step of a recursion reaches by different paths into one, so that funds which hold
each other's funds do not multiply the work. Use it under `select distinct`. Spark allows no window in a
recursion, and keeps a row for each path; callers aggregate afterwards, so the result is the same.
#}
{% macro merged(aggregate, value, partition) -%}
{% if var('dialect') == 'spark' %}{{ value }}{% else %}{{ aggregate }}({{ value }}) over (partition by {{ partition }}){% endif %}
{%- endmacro %}

{% macro merging() -%}
{{ '' if var('dialect') == 'spark' else 'distinct' }}
{%- endmacro %}

{#
The body of a recursive CTE named `walk`: everything that each root holds, at any depth, with `shares` multiplied
along the way. `edges` has scope_key, parent_key, child_key, is_root, instrument, direction (1 or -1) and the shares.
A position keeps the outermost derivative that it is held through.
#}
{% macro walk(edges, shares) -%}
{% set instrument = "case when walk.instrument = 'security' then edges.instrument else walk.instrument end" %}
    select
        scope_key, parent_key as root_key, child_key as node_key, 1 as depth, instrument, direction, {{ shares | join(', ') }}
    from {{ edges }}
    where is_root
    union all
    select {{ merging() }}
        walk.scope_key, walk.root_key, edges.child_key, walk.depth + 1,
        {{ instrument }},
        walk.direction * edges.direction,
{% for share in shares %}
        {{ merged(
            'sum',
            'walk.' ~ share ~ ' * edges.' ~ share,
            'walk.scope_key, walk.root_key, edges.child_key, walk.direction * edges.direction, ' ~ instrument
        ) }}{{ ',' if not loop.last }}
{% endfor %}
    from walk
    inner join {{ edges }} as edges on walk.scope_key = edges.scope_key and walk.node_key = edges.parent_key
    where walk.depth < {{ var('max_depth') }}
{%- endmacro %}
