-- Rows of a descriptive table that share a key. They are merged where they agree, and refused where
-- they do not.
-- grain: input_table, code, message
-- kind: input check

{{ no_issues() }}
{% for table in var('tables') if table.key %}
{% set filled = var('given')[table.name] | reject('in', table.key) | list %}
{# Rows may disagree in the user's own columns of funds, which are then NULL. #}
{% set own = table.columns | selectattr('label') | map(attribute='name') | list
    if table.keeps_own_columns else [] %}
union all
select
    case when difference is null then 'warning' else 'error' end as severity,
    '{{ table.name }}' as input_table,
    cast({{ table.key[0] }} as varchar) as id,
    {{ 'date' if 'date' in table.key else 'cast(null as date)' }} as date,
    case when difference is null then 'repeated_rows' else 'conflicting_rows' end as code,
    concat(
        {{ say(
            '{} and {}: {} has {} rows', 'first_place', 'last_place', key_text(table), 'copies'
        ) }},
        coalesce(
            ' that differ in ' || difference || '. Keep one.', ' that agree. They count as one row.'
        )
    ) as message
from (
    select
        given.{{ table.key | join(', given.') }},
        count(*) as copies,
        min({{ place('sources.name', 'given.source_row') }}) as first_place,
        max({{ place('sources.name', 'given.source_row') }}) as last_place,
        coalesce(
            {% for column in table.columns if column.name in filled and column.name not in own %}
            {{ difference_in(column) }},
            {% endfor %}
            cast(null as varchar)
        ) as difference
    from {{ source(table.name) }} as given
    inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
    where not given.from_publisher
    group by given.{{ table.key | join(', given.') }}
    having count(*) > 1
) as repeated
{% endfor %}
