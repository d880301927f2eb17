-- Every fund, with the portfolio that it is a class of.
-- grain: fund_id
-- kind: query

select
    fund_id,
    name,
    portfolio_id
from {{ ref('funds') }}
