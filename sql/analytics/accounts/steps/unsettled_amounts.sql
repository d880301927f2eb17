-- The cash flows of the few periods whose money-weighted rate did not converge in the first passes
-- of Newton's method.
-- grain: period_key, share_left

select amounts.*
from {{ ref('period_amounts') }} as amounts
inner join {{ ref('rate_estimates') }} as estimates on amounts.period_key = estimates.period_key
where not estimates.is_settled
