-- Values that break the input contract: missing, out of range, or not among the choices. One pass over each table.
-- grain: code, message
-- kind: check

{{ no_issues() }}
{% for table in var('tables') %}
{% set tests = [] %}
{% for column in table.columns if column.name in var('given')[table.name] %}
{% set cell = 'given.' ~ column.name %}
{% set hint = ' If the file is in percent, set input.unit=percent.' if column.type == 'fraction' else '' %}
{% if column.required and column.name != table.value %}
{% set _ = tests.append((column, cell ~ ' is null', 'is missing. Fill it in, or remove the row.')) %}
{% endif %}
{% if column.sql_type == 'double' %}
{% set _ = tests.append((column, 'abs(' ~ cell ~ ') > 1e100', 'is not a usable number. Correct it, or leave it blank.')) %}
{% endif %}
{% if column.lowest is not none %}
{% set bound = 'is not above 0' if 0 < column.lowest < 1e-6 else 'is below %g' | format(column.lowest) %}
{% set _ = tests.append((column, cell ~ ' < ' ~ literal(column.lowest), bound ~ '. Correct it.' ~ hint)) %}
{% endif %}
{% if column.highest is not none %}
{% set _ = tests.append((column, cell ~ ' > ' ~ literal(column.highest), 'is above %g. Correct it.' | format(column.highest) ~ hint)) %}
{% endif %}
{% if column.choices %}
{% set _ = tests.append((column, cell ~ " not in ('" ~ column.choices | join("', '") ~ "')", 'is not one of: ' ~ column.choices | join(', ') ~ '. Use one of these.')) %}
{% endif %}
{% if column.name == 'date' %}
{% set _ = tests.append((column, cell ~ " not between date '1801-01-01' and date '2198-12-31'", 'is not between 1801 and 2198. Correct it.')) %}
{% endif %}
{% endfor %}
{% if tests %}
union all
select
    {{ issue('error', table.name, 'bad_value', 'faulty.row_id', 'faulty.row_date') }},
    concat({{ place('sources.name', 'faulty.source_row') }}, ', column ', case faults.fault
        {% for column, test, problem in tests %}
        when {{ loop.index }}
            then concat(
                {% if column.name == table.value %}
                case sources.shape when 'down' then faulty.row_id when 'across' then cast(faulty.row_date as varchar) else '{{ column.name }}' end,
                {% else %}
                '{{ column.name }}',
                {% endif %}
                ': ', coalesce(cast(faulty.{{ column.name }} as varchar), 'the value'), ' ', {{ literal(problem) }}
            )
        {% endfor %}
    end) as message
from (
    select
        given.*,
        given.{{ table.columns[0].name }} as row_id,
        {{ 'given.date' if 'date' in table.names else 'cast(null as date)' }} as row_date
    from {{ source(table.name) }} as given
    where {% for column, test, problem in tests %}{{ ' or ' if not loop.first }}{{ test }}{% endfor %}

) as faulty
inner join {{ listed(range(1, tests | length + 1), 'fault') }} as faults
    on case faults.fault {% for column, test, problem in tests %}when {{ loop.index }} then {{ test | replace('given.', 'faulty.') }} {% endfor %}end
inner join {{ source('sources') }} as sources on faulty.source_key = sources.source_key
{% endif %}
{% endfor %}
