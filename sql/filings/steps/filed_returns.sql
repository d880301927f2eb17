-- The rows that filings add to returns.
-- grain: id, date
-- kind: view
-- needs: nport_filings

select
    fund_id as id,
    {{ month_end('month_number') }} as date,
    total_return,
    'USD' as currency,
    returns_source as source_key,
    line as source_row
from {{ ref('filed_months') }}
where place = 1
