-- The funds table, one row a share class.
-- grain: fund_id

{{ one_row_per_key('funds') }}
