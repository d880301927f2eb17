-- The rows that filings add to the portfolios table: each portfolio's name in its latest report.
-- grain: portfolio_id
-- feeds: portfolios
-- columns: portfolio_id text, name text, source_key integer, source_row integer

select
    portfolio_id,
    name,
    portfolios_source as source_key,
    {{ blank('integer') }} as source_row
from {{ ref('filed_reports') }}
qualify row_number() over (partition by portfolio_id order by name is null, date desc) = 1
