{#
One row for each key of an input table. Rows that agree are merged, and the user's own win over a
publisher's.
#}
{% macro one_row_per_key(name) -%}
{% set table = var('contract')[name] %}
select
{% for column in table.columns %}
{% set pick = 'bool_or' if column.type == 'boolean' else 'max' %}
{% if column.name in table.key %}
    {{ column.name }},
{% elif column.name not in var('given').get(name, []) %}
    cast(null as {{ column.sql_type }}) as {{ column.name }},
{% else %}
    coalesce(
        {{ pick }}({{ column.name }}) filter (where not from_publisher),
        {{ pick }}({{ column.name }})
    ) as {{ column.name }},
{% endif %}
{% endfor %}
    bool_and(from_publisher) as from_publisher
from {{ source(name) }}
group by {{ table.key | join(', ') }}
{%- endmacro %}

{# A one-column table of settings values. #}
{% macro listed(values, column, type='integer') -%}
{% if values %}
(select cast(items.item as {{ type }}) as {{ column }} from (values
{%- for value in values %} ({{ literal(value) }}){{ ',' if not loop.last }}{% endfor -%}
) as items (item))
{%- else %}
(select {{ blank(type) }} as {{ column }} where false)
{%- endif %}
{%- endmacro %}

{# Equality that matches NULL with NULL, in a form that every engine can hash. #}
{% macro same(left, right, type) -%}
{% set blank = {'text': "''", 'date': dawn()}.get(type, '-1e300') %}
{% if type == 'boolean' -%}
coalesce(cast({{ left }} as integer), -1) = coalesce(cast({{ right }} as integer), -1)
{%- else -%}
coalesce({{ left }}, {{ blank }}) = coalesce({{ right }}, {{ blank }})
{%- endif %}
{%- endmacro %}

{# The empty, typed result of a model that Python fills. #}
{% macro blank(type) -%}
cast(null as {{ type }})
{%- endmacro %}

{#
An input table with the rows that publishers' models feed it, and the ids for which its tickers
stand. Each feed is its raw table's name and its relation.
#}
{% macro completed_input(name, given, feeds, tickers) -%}
{% set table = var('contract')[name] %}
{% set ids = var('ticker_columns').get(name, {}) if tickers else {} %}
select
{% for column in table.names %}
{% if column in ids %}
    coalesce(by_{{ column }}.{{ ids[column] }}, given.{{ column }}) as {{ column }},
{% else %}
    given.{{ column }},
{% endif %}
{% endfor %}
    given.source_key,
    given.source_row,
    given.from_publisher
from {{ given }} as given
{% for column in ids %}
left join {{ tickers }} as by_{{ column }} on upper(given.{{ column }}) = by_{{ column }}.ticker
{% endfor %}
{% for raw, relation in feeds %}
union all
select
{% for column in table.columns %}
{% set is_fed = raw != 'nport_filings' or column.name in var('filed_columns')[name] %}
    cast({{ column.name if is_fed else 'null' }} as {{ column.sql_type }}) as {{ column.name }},
{% endfor %}
    cast(source_key as integer) as source_key,
    cast(source_row as integer) as source_row,
    true as from_publisher
from {{ relation }}
{% endfor %}
{%- endmacro %}
