-- Each currency that an input names for a series. A currency on the series' own returns or prices
-- takes precedence, then the funds table, then the indexes table.
-- grain: id, precedence, unit

{% for table, column, precedence in [
    ('returns', 'id', 1), ('prices', 'id', 1),
    ('funds', 'fund_id', 2), ('indexes', 'index_id', 3),
] %}
select
    {{ column }} as id,
    {{ precedence }} as precedence,
    {{ currency_unit('currency') }} as unit
from {{ source(table) }}
where currency is not null
group by {{ column }}, currency
{{ 'union' if not loop.last }}
{% endfor %}
