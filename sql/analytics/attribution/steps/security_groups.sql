-- Each security's group at every level of attribution.group_by, for each period in which its
-- attributes are unchanged.
-- grain: description_key, attributes_date

with labelled as (
    select
        securities.description_key,
        {% for column in var('group_columns') %}
        {% set table = 'held' if column == 'security_id' else 'securities' %}
        -- The separator must not appear inside a name, or two paths could read the same.
        replace(coalesce(cast({{ table }}.{{ column }} as varchar), 'unclassified'), ' / ', '/')
            as label_{{ loop.index }},
        {% endfor %}
        securities.attributes_date
    from {{ ref('security_attributes') }} as securities
    inner join {{ ref('security_series') }} as held
        on securities.description_key = held.description_key
),

paths as (
    select
        description_key,
        {% for column in var('group_columns') %}
        concat_ws(' / '{% for level in range(loop.index) %}, label_{{ level + 1 }}{% endfor %})
            as path_{{ loop.index }},
        {% endfor %}
        attributes_date
    from labelled
)

select
    paths.*,
    cast(dense_rank() over (order by paths.path_{{ var('group_columns') | length }}) as integer)
        as leaf_key
from paths
