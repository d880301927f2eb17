-- The fund that each ticker stands for.
-- grain: ticker
-- kind: query

select
    ticker,
    fund_id
from {{ ref('fund_tickers') }}
