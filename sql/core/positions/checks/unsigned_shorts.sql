-- Holdings lines that are marked as short in one of the user's own columns, although their value is
-- positive and would count as long.
-- grain: message
-- kind: input check
-- needs: holdings

{% set headers = [
    'side', 'long_short', 'long/short', 'long_/_short', 'longshort', 'l/s', 'position',
    'position_type', 'direction'
] %}

{{ no_issues() }}
{% for column in var('line_attributes') if column.label in headers %}
union all
select
    {{ issue('error', 'holdings', 'unsigned_short', 'given.portfolio_id', 'given.date') }},
    {{ say(
        "{}, column {}: {} is marked '{}' but its size is positive. "
        "Give a short position a negative value or exposure.",
        place('sources.name', 'given.source_row'), literal(column.label), 'given.security_id',
        'given.' ~ column.name
    ) }} as message
from {{ source('holdings') }} as given
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where
    lower(given.{{ column.name }}) in ('short', 's')
    and coalesce(given.exposure, given.market_value, given.weight) > 0
    and coalesce(given.instrument, 'security') <> 'offset'
{% endfor %}
