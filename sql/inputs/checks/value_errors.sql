-- Values that are missing, out of range, or not among the choices. One pass over each table.
-- grain: code, message
-- kind: input check

{# What is wrong with a column's value in `given`, or NULL. #}
{% macro fault_in(column, table) %}
{% set cell %}given.{{ column.name }}{% endset %}
{% set in_percent = ' If the file is in percent, set input.unit=percent.' %}
{% set remedy = 'Correct it.' ~ (in_percent if column.type == 'fraction' else '') %}
case
            {% if column.required and column.name != table.value %}
            when {{ cell }} is null then 'is missing. Fill it in, or remove the row.'
            {% endif %}
            {% if column.sql_type == 'double' %}
            when abs({{ cell }}) > 1e100
                then 'is not a usable number. Correct it, or leave it blank.'
            {% endif %}
            {% if column.lowest and 0 < column.lowest < 1e-6 %}
            when {{ cell }} < {{ literal(column.lowest) }} then 'is not above 0. {{ remedy }}'
            {% elif column.lowest is not none %}
            when {{ cell }} < {{ literal(column.lowest) }}
                then 'is below {{ column.lowest }}. {{ remedy }}'
            {% endif %}
            {% if column.highest is not none %}
            when {{ cell }} > {{ literal(column.highest) }}
                then 'is above {{ column.highest }}. {{ remedy }}'
            {% endif %}
            {% if column.choices %}
            when {{ cell }} not in ('{{ column.choices | join("', '") }}')
                then 'is not one of: {{ column.choices | join(', ') }}. Use one of these.'
            {% endif %}
            {% if column.name == 'date' %}
            when {{ cell }} not between date '1801-01-01' and date '2198-12-31'
                then 'is not between 1801 and 2198. Correct it.'
            {% endif %}
        end
{%- endmacro %}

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
        {% for column in columns %}
        {{ 'or ' if not loop.first }}{{ fault_in(column, table) }} is not null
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
