-- Each flow between two values, with the share of the interval for which the money was invested.
-- Time in which the account is empty is skipped: the interval begins at the start of the day on
-- which an empty account is funded, and ends at the withdrawal that empties the account.
-- grain: account_key, date

with flows as (
    select
        account_key,
        date,
        start_date,
        end_date,
        cash_flow,
        opening_value = 0 and date = min(date) over same_interval as is_funding,
        closing_value = 0 and cash_flow < 0 and date = max(date) over same_interval as is_emptying
    from {{ ref('statement_days') }}
    where cash_flow <> 0 and start_date is not null and end_date is not null
    window same_interval as (partition by account_key, end_date)
),

timed as (
    select
        flows.*,
        {{ days('date', 'end_date') }} + case when is_funding then 1 else {{ timing_days() }} end
            as days_left
    from flows
),

spanned as (
    select
        timed.*,
        coalesce(
            max(case when is_funding then days_left end) over same_interval,
            {{ days('start_date', 'end_date') }}
        ) as days_left_at_start,
        coalesce(max(case when is_emptying then days_left end) over same_interval, 0)
            as days_left_at_end
    from timed
    window same_interval as (partition by account_key, end_date)
)

select
    account_key,
    date,
    end_date,
    cash_flow,
    is_funding,
    is_emptying,
    case
        when is_funding then 1
        when is_emptying then 0
        else cast(days_left - days_left_at_end as double) / (days_left_at_start - days_left_at_end)
    end as weight
from spanned
