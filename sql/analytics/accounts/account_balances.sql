-- Each account's values and cash flows, whether they were given or calculated. With --currency,
-- each amount is converted at the rate on its date.
-- grain: account_id, date
-- kind: result view

select
    links.account_id,  -- text: The account
    days.date,  -- date: The date of the value or cash flow
    days.value,  -- number: Account value after the day's cash flows; NULL if not valued that day
    days.cash_flow  -- number: Money paid in that day; negative if taken out
from {{ ref('account_history') }} as days
inner join {{ ref('account_links') }} as links on days.account_key = links.account_key
