-- The rows that filings add to the returns table.
-- grain: id, date
-- kind: view
-- feeds: returns
-- columns: id text, date date, total_return fraction, currency text, source_key integer,
--     source_row integer

select
    fund_id as id,
    {{ month_end('month_number') }} as date,
    total_return,
    'USD' as currency,
    returns_source as source_key,
    line as source_row
from {{ ref('filed_months') }}
where place = 1
