-- Each identity's path through the hierarchy, in each epoch.
-- grain: identity_key, epoch

with labelled as (
    select
        profiles.identity_key,
        {% for column in var('group_columns') %}
        -- The separator may not stand inside a name, or two paths could read the same.
        replace(coalesce(cast({{ 'held' if column == 'security_id' else 'profiles' }}.{{ column }} as varchar), 'unclassified'), ' / ', '/')
            as label_{{ loop.index }},
        {% endfor %}
        profiles.epoch
    from {{ ref('profiles') }} as profiles
    inner join {{ ref('identity_series') }} as held on profiles.identity_key = held.identity_key
),

paths as (
    select
        identity_key,
        {% for column in var('group_columns') %}
        concat_ws(' / '{% for level in range(loop.index) %}, label_{{ level + 1 }}{% endfor %}) as path_{{ loop.index }},
        {% endfor %}
        epoch
    from labelled
)

select
    paths.*,
    cast(dense_rank() over (order by paths.path_{{ var('group_columns') | length }}) as integer) as leaf_key
from paths
