-- How many series were converted from each currency.
-- grain: currency
-- kind: query
-- order: n desc, currency

select
    currency,
    count(distinct series_key) as n
from {{ ref('converted_months') }}
where currency <> {{ run_currency() }} and total_return is not null
group by currency
