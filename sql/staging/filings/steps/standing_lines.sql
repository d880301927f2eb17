-- The holdings of the filings in use, each with the key of its report.
-- grain: filing_key, line
-- kind: view

select
    lines.*,
    standings.report_key,
    {{ filed_value('lines') }} as market_value
from {{ source('nport_holdings') }} as lines
inner join {{ ref('filing_standings') }} as standings on lines.filing_key = standings.filing_key
where standings.stands
