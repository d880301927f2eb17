-- The three kinds of account (statement, plan and net assets) as one table of values, flows and
-- growth since the previous row. Growth is NULL where an interval has no return, and is not counted
-- while the account is empty.
-- grain: account_key, date

select
    days.account_key,
    days.date,
    days.value,
    days.cash_flow,
    case
        when intervals.account_key is null then 0
        when intervals.total_return is not null then {{ log_or_ruin('intervals.total_return') }}
    end as log_growth
from {{ ref('statement_days') }} as days
left join {{ ref('account_intervals') }} as intervals
    on days.account_key = intervals.account_key and days.date = intervals.end_date
{% for days in [ref('plan_days'), ref('net_asset_days')] %}
union all
select
    account_key,
    date,
    value,
    cash_flow,
    case when was_invested then log_growth else 0 end as log_growth
from {{ days }}
{% endfor %}
