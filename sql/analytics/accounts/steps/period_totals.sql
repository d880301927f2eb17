-- The net cash flow and the time-weighted growth of each period. The opening value includes that
-- day's flow.
-- grain: period_key

select
    periods.period_key,
    sum(days.cash_flow) as net_flow,
    sum(days.log_growth) as log_growth,
    min(case when days.log_growth is null then days.date end) as first_unmeasured_date,
    max(periods.opening_value) = 0 and bool_and(days.cash_flow = 0) as has_no_money
from {{ ref('account_periods') }} as periods
inner join {{ ref('account_history') }} as days
    on
        periods.account_key = days.account_key
        and periods.start_date < days.date and periods.end_date >= days.date
group by periods.period_key
