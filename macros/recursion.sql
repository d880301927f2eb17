{#
Folds the rows that one step of a recursion reaches by different paths into one, so that funds which
hold each other's funds do not multiply the work. Use it under `select {{ merging() }}`. Spark
allows no window in a recursion, and keeps a row for each path; callers aggregate afterwards, so the
result is the same.
#}
{% macro merged(aggregate, value, partition) -%}
{% if var('dialect') == 'spark' -%}
{{ value }}
{%- else -%}
{{ aggregate }}({{ value }}) over (partition by {{ partition }})
{%- endif %}
{%- endmacro %}

{% macro merging() -%}
{{ '' if var('dialect') == 'spark' else 'distinct' }}
{%- endmacro %}
