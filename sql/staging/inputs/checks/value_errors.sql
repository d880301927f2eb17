-- Values that are missing, out of range, or not among the choices. One pass over each table.
-- grain: code, message
-- kind: first check

{{ no_issues() }}
{% for table in var('tables') %}
{% set columns = table.columns | selectattr('name', 'in', var('given')[table.name])
    | selectattr('has_rules') | list %}
union all
select
    {{ issue('error', table.name, 'bad_value', 'faulty.row_id', 'faulty.row_date') }},
    concat({{ place('sources.name', 'faulty.source_row') }}, ', column ', case checked.name
        {% for column in columns %}
        when '{{ column.name }}'
            then concat(
                {% if column.name == table.value %}
                case sources.shape
                    when 'down' then faulty.row_id
                    when 'across' then cast(faulty.row_date as varchar)
                    else {{ header_of(column.name) }}
                end,
                {% else %}
                {{ header_of(column.name) }},
                {% endif %}
                ': ', coalesce(cast(faulty.{{ column.name }} as varchar), 'the value'),
                ' ', faulty.{{ column.name }}_fault
            )
        {% endfor %}
    end) as message
from (
    select
        given.*,
        {% for column in columns %}
        {{ fault_in(column, table) }} as {{ column.name }}_fault,
        {% endfor %}
        given.{{ table.columns[0].name }} as row_id,
        {{ 'given.date' if 'date' in table.names else blank('date') }} as row_date
    from {{ source(table.name) }} as given
    where
        false
        {% for column in columns %}
        or {{ fault_in(column, table) }} is not null
        {% endfor %}
) as faulty
inner join {{ listed(columns | map(attribute='name') | list, 'name', 'varchar') }} as checked
    on case checked.name
        {% for column in columns %}
        when '{{ column.name }}' then faulty.{{ column.name }}_fault
        {% endfor %}
    end is not null
inner join {{ source('sources') }} as sources on faulty.source_key = sources.source_key
{% endfor %}
