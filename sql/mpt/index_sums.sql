-- Each fund's sums over each window, which MPT and risk statistics come from. Excess returns are arithmetic here.
-- grain: fund_key, yardstick_key, as_of_month, months
-- kind: view

{% set sums = [
    'fund_return', 'fund_square', 'excess', 'excess_square', 'shortfall_square',
    'cross_product', 'active', 'active_square', 'up_log', 'down_log',
] %}

with aligned as (
    select
        pairings.fund_key,
        pairings.yardstick_key,
        fund.month_number,
        fund.total_return as fund_return,
        yardstick.index_return,
        yardstick.index_excess,
        {{ log_or_ruin('fund.total_return') }} as fund_log,
        fund.total_return - yardstick.risk_free_return as excess,
        fund.total_return - yardstick.index_return as active
    from {{ ref('return_months') }} as fund
    inner join {{ ref('fund_pairings') }} as pairings on fund.series_key = pairings.series_key
    -- A left join, so that no planner meets the two small tables first and builds on a row for each fund and month.
    left join {{ ref('yardstick_months') }} as yardstick
        on pairings.yardstick_key = yardstick.yardstick_key and fund.month_number = yardstick.month_number
),

monthly as (
    select
        fund_key,
        yardstick_key,
        month_number,
        fund_return,
        excess,
        active,
        case when index_return > 0 then fund_log else 0 end as up_log,
        case when index_return < 0 then fund_log else 0 end as down_log,
        fund_return * fund_return as fund_square,
        excess * excess as excess_square,
        case when excess < 0 then excess * excess else 0 end as shortfall_square,
        excess * index_excess as cross_product,
        active * active as active_square
    from aligned
)

{{ trailing_sums('monthly', ['fund_key', 'yardstick_key'], sums, var('mpt.windows'), ref('rating_span')) }}
