-- The currency of each series that has one: that of its rows, else of its row in funds or indexes.
-- Where they name several, the two ends of the alphabet are kept.
-- grain: id

with stated as (
    {% for table, column, precedence in [
        ('returns', 'id', 1), ('prices', 'id', 1),
        ('funds', 'fund_id', 2), ('indexes', 'index_id', 3),
    ] %}
    select
        {{ column }} as id,
        {{ precedence }} as precedence,
        {{ main_currency('currency') }} as currency
    from {{ source(table) }}
    where currency is not null
    group by {{ column }}, currency
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    id,
    min(currency) as currency,
    nullif(max(currency), min(currency)) as other_currency
from stated
group by id, precedence
qualify row_number() over (partition by id order by precedence) = 1
