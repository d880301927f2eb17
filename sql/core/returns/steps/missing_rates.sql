-- The months that have a return in the series' own currency but none in the run's currency, with
-- the exchange rate that is missing.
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
