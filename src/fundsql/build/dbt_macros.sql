
{% test unique_grain(model, columns) %}
select {{ columns | join(', ') }}, count(*) as rows_with_this_key
from {{ model }}
group by {{ columns | join(', ') }}
having count(*) > 1
{% endtest %}

{# Every input table is optional. #}
{% macro or_blank(table, blank_select) -%}
{%- if not execute -%}
{{ table }}
{%- else -%}
{%- set listed = adapter.list_relations(table.database, table.schema) -%}
{%- set found = [] -%}
{%- for relation in listed if relation.identifier | lower == table.identifier | lower -%}
{%- do found.append(relation) -%}
{%- endfor -%}
{%- if found | length > 1 -%}
{{ exceptions.raise_compiler_error(found | join(' and ') ~ ' differ only in case. Rename all but one.') }}
{%- endif -%}
{{ found[0] if found else '(' ~ blank_select ~ ') as missing' }}
{%- endif -%}
{%- endmacro %}

{% macro require_adapter(dialect) -%}
{%- if target.type != dialect -%}
{{ exceptions.raise_compiler_error(
    'This SQL was written for ' ~ dialect ~ '. Run fundsql compile again with --dialect ' ~ target.type ~ '.'
) }}
{%- endif -%}
{%- endmacro %}
