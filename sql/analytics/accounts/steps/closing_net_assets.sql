-- The net asset figures that count as month-end values, in the months that the series' returns
-- cover.
-- grain: account_key, date
-- kind: view

select
    days.account_key,
    links.series_key,
    links.shares_months,
    calendar.month_number,
    days.date,
    days.value
from {{ ref('account_days') }} as days
inner join {{ ref('account_links') }} as links on days.account_key = links.account_key
inner join {{ ref('calendar') }} as calendar on {{ month_of('days.date') }} = calendar.month_number
where
    links.kind = 'net assets' and {{ closes_month('days.date') }}
    and calendar.month_number between links.opening_month and links.last_month
