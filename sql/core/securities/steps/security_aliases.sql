-- The identifiers by which a line of holdings can find its row in the securities table. An id takes
-- precedence over a code such as an ISIN. A code that two securities share matches neither.
-- grain: alias

with spellings as (
    {% for column in ['security_id', 'isin', 'cusip', 'ticker'] %}
    select
        {{ column }} as alias,
        security_id,
        isin,
        asset_class,
        {{ loop.index }} as priority
    from {{ ref('security_rows') }}
    where {{ column }} is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    alias,
    case when min(security_id) = max(security_id) then min(security_id) end as security_id,
    case when min(isin) = max(isin) then min(isin) end as isin,
    case when min(asset_class) = max(asset_class) then min(asset_class) end as asset_class
from spellings
group by alias, priority
qualify row_number() over (partition by alias order by priority) = 1
