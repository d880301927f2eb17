
{# Our own tests of grain are written out in tests/. This one is for the YAML that you add. #}
{% test unique_grain(model, columns) %}
select {{ columns | join(', ') }}, count(*) as rows_with_this_key
from {{ model }}
group by {{ columns | join(', ') }}
having count(*) > 1
{% endtest %}

{# Every input table is optional, and is found whatever the case of its names. #}
{% macro or_blank(table, blank_select) -%}
{%- set found = run_query(fundsql.tables_named(table)).rows if execute else [] -%}
{%- if found | length > 1 -%}
{{ exceptions.raise_compiler_error('Several tables differ from ' ~ table ~ ' only in case. Rename all but one.') }}
{%- elif found -%}
{%- set relation = table.incorporate(path={'schema': found[0][0], 'identifier': found[0][1]}) -%}
(select {% for column in adapter.get_columns_in_relation(relation) -%}
{{ adapter.quote(column.name) }} as {{ adapter.quote(column.name | lower) }}{{ ', ' if not loop.last }}
{%- else %}*{% endfor %} from {{ relation }}) as found
{%- else -%}
({{ blank_select }}) as missing
{%- endif -%}
{%- endmacro %}

{# Postgres leaves a table that the role may not read out of information_schema, and it would pass for missing. #}
{% macro tables_named(table) -%}
select table_schema, table_name from
{% if target.type == 'postgres' -%}
(
    select nspname as table_schema, relname as table_name
    from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
    where relkind in ('r', 'v', 'm', 'f', 'p')
) as listed
{%- else -%}
(from information_schema.tables where table_catalog = {{ dbt.string_literal(dbt.escape_single_quotes(table.database)) }})
{%- endif %}
where lower(table_schema) = lower({{ dbt.string_literal(dbt.escape_single_quotes(table.schema)) }})
    and lower(table_name) = lower({{ dbt.string_literal(table.identifier) }})
{%- endmacro %}

{% macro require_adapter(dialect) -%}
{%- if target.type != dialect -%}
{{ exceptions.raise_compiler_error(
    'This SQL was written for ' ~ dialect ~ '. Run fundsql compile again with --dialect ' ~ target.type ~ '.'
) }}
{%- endif -%}
{%- endmacro %}
