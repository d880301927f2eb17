-- Means and sums of squared deviations for every whole window. A figure is NULL where a series that it needs
-- lacks a month.
-- grain: fund_key, as_of_month, months

with whole_windows as (
    select
        sums.*,
        standings.risk_free_key,
        standings.risk_free_history >= sums.months as has_risk_free,
        standings.index_history >= sums.months as has_index,
        least(standings.risk_free_history, standings.index_history) >= sums.months as has_both
    from {{ ref('index_sums') }} as sums
    inner join {{ ref('fund_standings') }} as standings
        on
            sums.fund_key = standings.fund_key
            and sums.as_of_month = standings.as_of_month
            and sums.yardstick_key = standings.yardstick_key
    where standings.history >= sums.months
)

select
    sums.fund_key,
    sums.as_of_month,
    sums.months,
    sums.risk_free_key,
    {{ variation('sums.fund_square', 'sums.fund_return', 'sums.months') }} as return_variation,
    case when sums.has_risk_free then sums.excess / sums.months end as fund_mean,
    case when sums.has_risk_free then {{ variation('sums.excess_square', 'sums.excess', 'sums.months') }} end
        as fund_variation,
    case when sums.has_risk_free then sqrt(sums.shortfall_square / sums.months) end as downside_deviation,
    case when sums.has_both then market.index_excess / sums.months end as index_mean,
    case when sums.has_both then {{ variation('market.index_square', 'market.index_excess', 'sums.months') }} end
        as index_variation,
    case when sums.has_both then sums.cross_product - sums.excess * market.index_excess / sums.months end as covariation,
    case when sums.has_index then sums.active / sums.months end as active_mean,
    case when sums.has_index then {{ variation('sums.active_square', 'sums.active', 'sums.months') }} end
        as active_variation,
    case when sums.has_index then {{ capture('sums.up_log', 'market.up_log', 'market.up_months') }} end as upside_capture,
    case when sums.has_index then {{ capture('sums.down_log', 'market.down_log', 'market.down_months') }} end
        as downside_capture
from whole_windows as sums
inner join {{ ref('yardstick_sums') }} as market
    on sums.yardstick_key = market.yardstick_key and sums.as_of_month = market.as_of_month and sums.months = market.months
