-- Each cash flow before the end of its period, compounded to the period's end at the money-weighted
-- rate of return.
-- grain: period_key, share_left
-- kind: view

select
    amounts.period_key,
    searches.log_growth,
    amounts.share_left,
    amounts.amount * exp(searches.log_growth * amounts.share_left) as amount
from {{ ref('period_amounts') }} as amounts
inner join {{ ref('rate_searches') }} as searches on amounts.period_key = searches.period_key
where searches.log_growth >= -{{ widest_log() }} and amounts.share_left > 0
