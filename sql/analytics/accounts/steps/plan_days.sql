-- The balance of each plan (an account whose cash flows are invested in a series), at its opening
-- and at each later month end. Each flow buys or sells units of the series, so the flow earns the
-- month's growth to the power of the share of the month that remains. A withdrawal is capped at the
-- balance.
-- grain: account_key, date

with plans as (
    select * from {{ ref('account_links') }}
    where kind = 'plan' and last_month is not null
),

events as (
    select
        days.account_key,
        days.date,
        days.cash_flow,
        coalesce(days.value, days.cash_flow) as amount
    from {{ ref('account_days') }} as days
    inner join plans on days.account_key = plans.account_key
    union all
    select
        plans.account_key,
        calendar.month_end as date,
        0 as cash_flow,
        0 as amount
    from plans
    inner join {{ ref('calendar') }} as calendar
        on calendar.month_number between {{ month_of('plans.opening_date') }} and plans.last_month
),

days as (
    select
        events.account_key,
        events.date,
        plans.series_key,
        events.date = plans.opening_date as is_opening,
        sum(events.cash_flow) as cash_flow,
        sum(events.amount) as amount
    from events
    inner join plans on events.account_key = plans.account_key
    where {{ month_of('events.date') }} <= plans.last_month
    group by events.account_key, events.date, plans.series_key, plans.opening_date
),

{% set extra_days %}case when days.is_opening then 0 else {{ timing_days() }} end{% endset %}
priced as (
    select
        days.*,
        days.is_opening or days.date = calendar.month_end as has_value,
        {{ unit_value('months', share_of_month_left('days.date', 'days.is_opening', extra_days)) }}
            as flow_price,
        {{ unit_value('months', share_of_month_left('days.date', 'days.is_opening', 0)) }} as price
    from days
    inner join {{ ref('calendar') }} as calendar
        on {{ month_of('days.date') }} = calendar.month_number
    inner join {{ ref('unit_values') }} as months
        on days.series_key = months.series_key and calendar.month_number = months.month_number
    where days.amount <> 0 or days.is_opening or days.date = calendar.month_end
),

bought as (
    select
        priced.*,
        sum(amount / flow_price) over so_far as units_to_date
    from priced
    where flow_price is not null
    window so_far as (partition by account_key order by date rows unbounded preceding)
),

held as (
    select
        bought.*,
        {{ units_held('units_to_date') }} as units
    from bought
    window so_far as (partition by account_key order by date rows unbounded preceding)
)

select
    account_key,
    date,
    -- A balance under a millionth is the residue of a total loss.
    case when not has_value then null when units * price < 1e-6 then 0 else units * price end
        as value,
    case
        when is_opening then cash_flow
        else greatest(cash_flow, -lag(units) over by_date * flow_price)
    end as cash_flow,
    cash_flow as planned_flow,
    ln(price) - ln(lag(price) over by_date) as log_growth,
    lag(units) over by_date > 0 as was_invested
from held
window by_date as (partition by account_key order by date)
