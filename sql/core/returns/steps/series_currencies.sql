-- The currency of each series that has one: the currency on its own rows, or else on its row in the
-- funds or indexes table. Where those rows name several currencies, the alphabetically first and
-- last are kept, and the series has no single currency.
-- grain: id
-- needs: returns.currency, prices.currency, funds.currency, indexes.currency
-- columns: id text, currency text, other_currency text, unit text

with stated as (
    select
        stated.*,
        {{ main_currency('stated.unit') }} as currency
    from {{ ref('stated_currencies') }} as stated
)

select
    id,
    min(currency) as currency,
    nullif(max(currency), min(currency)) as other_currency,
    case when count(*) = 1 then min(unit) end as unit
from stated
group by id, precedence
qualify row_number() over (partition by id order by precedence) = 1
