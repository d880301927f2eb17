-- The fund and the portfolio that each ticker stands for.
-- grain: ticker
-- kind: query

select
    ticker,
    fund_id,
    portfolio_id
from {{ ref('fund_tickers') }}
