-- Each account on each day that has a value or a flow. Flows on the same day are added. If flows
-- come before any value, the first flow is the opening value. A day's rows may each carry a running
-- balance. The day's value is then the last of those balances: the highest after deposits, and the
-- lowest after withdrawals.
-- grain: account_key, date

with days as (
    select
        account_key,
        date,
        opening_date,
        case when sum(cash_flow) < 0 then min(value) else max(value) end as value,
        sum(cash_flow) as cash_flow,
        coalesce(min(value) < max(value), false) as has_several_values
    from {{ ref('converted_entries') }}
    where shares_months
    group by account_key, date, opening_date
    union all
    -- Most accounts in a large run have one row a month, and so nothing to add up.
    select
        account_key,
        date,
        opening_date,
        value,
        cash_flow,
        false as has_several_values
    from {{ ref('converted_entries') }}
    where not shares_months
)

select
    account_key,
    date,
    coalesce(value, case when date = opening_date then cash_flow end) as value,
    cash_flow,
    has_several_values
from days
