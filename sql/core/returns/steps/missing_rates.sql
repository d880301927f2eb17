-- The months that have a return in their own currency and none in the run's, with the missing rate.
-- grain: series_key, month_number
-- needs: currency
-- columns: series_key integer, month_number integer, reason text, lacks_payout boolean

select
    series_key,
    month_number,
    reason,
    lacks_payout
from {{ ref('converted_months') }}
where reason is not null
