-- The rating that a young fund would have if it had earned its category's average before it began.
-- grain: months
-- kind: query
-- swaps: rating_span = asked_span, category_periods = peer_category_periods,
--     return_months = backfilled_months
-- order: months

select
    months,
    stars,
    risk_adjusted_return,
    risk_adjusted_return_rank,
    unrated_reason
from {{ ref('ratings') }}
where fund_id = {{ literal(var('fund_id')) }}
