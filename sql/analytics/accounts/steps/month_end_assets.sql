-- The net assets at each month end, beside the net assets at the previous month end that has a
-- value.
-- grain: account_key, month_number

with closing as (
    select * from {{ ref('closing_net_assets') }}
    where not shares_months
    union all
    -- With daily values, several can fall in a month's closing days.
    select
        account_key,
        series_key,
        shares_months,
        month_number,
        date,
        value
    from {{ ref('closing_net_assets') }}
    where shares_months
    qualify row_number() over (partition by account_key, month_number order by date desc) = 1
)

select
    account_key,
    series_key,
    month_number,
    date,
    value,
    lag(value) over by_month as previous_value,
    month_number - lag(month_number) over by_month as months
from closing
window by_month as (partition by account_key order by month_number)
