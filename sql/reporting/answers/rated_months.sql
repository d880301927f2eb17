-- The first and last rating month of the run.
-- grain: last_month
-- kind: query

select
    first_month,
    last_month,
    {{ month_end('first_month') }} as first_as_of,
    {{ month_end('last_month') }} as last_as_of
from {{ ref('rating_span') }}
