-- Every name by which a part of a mix can be given, with the id that it stands for. An id takes
-- precedence over a code such as a ticker.
-- grain: alias

with names as (
    {% for column, relation in [
        ('id', ref('part_series')), ('portfolio_id', ref('holdings_spans')),
        ('fund_id', ref('listed_funds')), ('portfolio_id', ref('listed_funds')),
    ] %}
    select
        {{ column }} as alias,
        {{ column }} as id,
        1 as priority
    from {{ relation }}
    union all
    {% endfor %}
    select
        ticker as alias,
        fund_id as id,
        2 as priority
    from {{ ref('fund_tickers') }}
    union all
    select
        alias,
        security_id as id,
        3 as priority
    from {{ ref('security_aliases') }}
)

select
    alias,
    id,
    priority
from names
where id is not null
qualify row_number() over (partition by alias order by priority, id) = 1
