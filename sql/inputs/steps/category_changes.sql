-- The category history, with the time for which each row holds. The first also holds for earlier
-- months.
-- grain: fund_id, date

with history as (
    {{ one_row_per_key('category_history') }}
)

select
    fund_id,
    date,
    category,
    {{ validity('date', 'fund_id') }}
from history
