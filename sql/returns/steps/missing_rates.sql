-- The months that have a return in their own currency and none in the run's, with the missing rate.
-- grain: series_key, month_number

select
    series_key,
    month_number,
    reason,
    lacks_payout
from {{ ref('converted_months') }}
where reason is not null
