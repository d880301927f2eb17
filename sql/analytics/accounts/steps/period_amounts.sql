-- The inflows and outflows of each period, with the share of the period that remains after each
-- flow. The opening value is an inflow, and the closing value an outflow. The signs of an account
-- that starts in debt are reversed, which does not change the rate of return.
-- grain: period_key, share_left

with amounts as (
    select
        periods.period_key,
        cast({{ days('days.date', 'periods.end_date') }} as double) / periods.days as share_left,
        case days.date
            when periods.start_date then days.value
            when periods.end_date then days.cash_flow - days.value
            else days.cash_flow
        end * case when periods.opening_value < 0 then -1 else 1 end as amount
    from {{ ref('account_periods') }} as periods
    inner join {{ ref('account_history') }} as days
        on
            periods.account_key = days.account_key
            and days.date between periods.start_date and periods.end_date
)

select * from amounts
where amount <> 0
