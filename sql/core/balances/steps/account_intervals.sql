-- The return between consecutive values of an account, by the Modified Dietz method:
--     return = (closing value - opening value - flows) / (opening value + sum(weight * flow))
-- The return is exact where every flow has a value on its day. An empty account neither gains nor
-- loses.
-- grain: account_key, end_date

with flows as (
    select
        account_key,
        end_date,
        sum(cash_flow) as net_flow,
        sum(weight * cash_flow) as weighted_flow
    from {{ ref('weighted_flows') }}
    group by account_key, end_date
),

intervals as (
    select
        days.account_key,
        days.start_date,
        days.end_date,
        days.opening_value,
        days.closing_value,
        coalesce(flows.net_flow, 0) as net_flow,
        days.closing_value - days.opening_value - coalesce(flows.net_flow, 0) as gain,
        days.opening_value + coalesce(flows.weighted_flow, 0) as base,
        days.opening_value = 0 and days.closing_value = 0 and flows.net_flow is null as is_empty
    from {{ ref('statement_days') }} as days
    left join flows on days.account_key = flows.account_key and days.end_date = flows.end_date
    where days.value is not null and days.start_date is not null
)

select
    intervals.*,
    -- The tolerance keeps a total loss valid despite floating-point error.
    case
        when is_empty then 0
        when base > 0 and gain >= -base * (1 + 1e-12) then greatest(gain / base, -1)
    end as total_return
from intervals
