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

{% macro key_text(table) -%}
concat_ws(' '{% for column in table.key %}, cast({{ column }} as varchar){% endfor %})
{%- endmacro %}

{# An aggregate: two different values of a column in `given`, in words, or NULL. #}
{% macro difference_in(column) -%}
{% set lowest %}min(cast(given.{{ column.name }} as varchar)){% endset %}
{% set highest %}max(cast(given.{{ column.name }} as varchar)){% endset %}
case
                when {{ lowest }} <> {{ highest }}
                    then {{ say(
                        '{}: {} and {}', literal(column.label or column.name), lowest, highest
                    ) }}
            end
{%- endmacro %}
