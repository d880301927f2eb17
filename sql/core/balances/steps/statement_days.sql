-- The days of the accounts whose values and flows are given, each with the account's previous and
-- next value. A day belongs to the interval that ends at the first value on or after that day.
-- grain: account_key, date

with days as (
    select
        days.account_key,
        days.date,
        days.value,
        days.cash_flow,
        case when days.value is not null then days.date end as value_date
    from {{ ref('account_days') }} as days
    inner join {{ ref('account_list') }} as accounts on days.account_key = accounts.account_key
    where accounts.kind = 'statement'
),

placed as (
    select
        days.*,
        max(value_date) over (
            partition by account_key order by date rows between unbounded preceding and 1 preceding
        ) as start_date,
        min(value_date) over (
            partition by account_key order by date desc rows unbounded preceding
        ) as end_date
    from days
)

select
    placed.account_key,
    placed.date,
    placed.value,
    placed.cash_flow,
    placed.start_date,
    placed.end_date,
    opening.value as opening_value,
    closing.value as closing_value
from placed
left join days as opening
    on placed.account_key = opening.account_key and placed.start_date = opening.date
left join days as closing
    on placed.account_key = closing.account_key and placed.end_date = closing.date
