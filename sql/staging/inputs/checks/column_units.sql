-- Columns whose values can only be percentages, unless the user has stated their unit. For a sales
-- load, one such value is enough evidence. A ratio may be extreme now and then, so most of its
-- values must look like percentages.
-- grain: input_table, message
-- kind: input check

{{ no_issues() }}
{% for table in var('tables') %}
{% set filled = var('given')[table.name] %}
{% for column in table.columns if column.percent_above and column.name in filled %}
{% set largest %}max(given.{{ column.name }}){% endset %}
union all
select
    {{ issue('error', table.name, 'looks_like_percent') }},
    {{ say(
        '{}, column {}: values such as {} look like percent, but they are read as fractions (0.05 '
        'means 5%). {}',
        'sources.name', header_of(column.name), largest, literal(unit_remedy())
    ) }} as message
from {{ source(table.name) }} as given
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where not sources.unit_stated and given.{{ column.name }} <> 0
group by sources.name, sources.headers
having
    2 * count(*) filter (where abs(given.{{ column.name }}) > {{ column.percent_above }})
    > {{ 0 if column.highest else 'count(*)' }}
{% endfor %}
{% endfor %}
