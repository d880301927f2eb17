-- The securities table, with the period in which each row applies. The earliest row also applies to
-- earlier dates. An undated row fills the blanks of a security's dated rows, and the first dated
-- row fills the blanks of the undated row.
-- grain: security_id, valid_from

with merged as (
    {{ one_row_per_key('securities') }}
),

numbered as (
    select
        merged.*,
        coalesce(merged.date, {{ dawn() }}) as starts,
        row_number() over (partition by merged.security_id order by merged.date asc nulls first)
            as row_order
    from merged
)

select
    own.security_id,
    own.date,
    {% for column in var('attributes') %}
    coalesce(own.{{ column.name }}, other.{{ column.name }}) as {{ column.name }},
    {% endfor %}
    {{ validity('own.starts', 'own.security_id') }}
from numbered as own
left join numbered as other
    on
        own.security_id = other.security_id
        and other.row_order = case when own.row_order = 1 then 2 else 1 end
        and (own.date is null or other.date is null)
