-- The portfolios table, one row a portfolio.
-- grain: portfolio_id

{{ one_row_per_key('portfolios') }}
