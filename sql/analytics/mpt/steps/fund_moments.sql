-- The means, variations and covariation of every complete window. A variation is a sum of squared
-- deviations, and the covariation a sum of their products: the paper's variances and covariance
-- before the division by n - 1, which cancels in beta and R-squared. A figure is NULL where a
-- series that the figure needs lacks a month.
-- grain: fund_key, as_of_month, months

with whole_windows as (
    select
        sums.*,
        fund_months.risk_free_key,
        fund_months.index_key,
        fund_months.risk_free_history >= sums.months as has_risk_free,
        fund_months.index_history >= sums.months as has_index,
        least(fund_months.risk_free_history, fund_months.index_history) >= sums.months as has_both
    from {{ ref('fund_sums') }} as sums
    inner join {{ ref('fund_rating_months') }} as fund_months
        on
            sums.fund_key = fund_months.fund_key
            and sums.as_of_month = fund_months.as_of_month
            and sums.benchmark_key = fund_months.benchmark_key
    where fund_months.history >= sums.months
)

select
    sums.fund_key,
    sums.as_of_month,
    sums.months,
    sums.risk_free_key,
    sums.index_key,
    {{ variation('sums.fund_square', 'sums.fund_return', 'sums.months') }} as return_variation,
    case when sums.has_risk_free then sums.excess / sums.months end as fund_mean,
    case
        when sums.has_risk_free
            then {{ variation('sums.excess_square', 'sums.excess', 'sums.months') }}
    end
        as fund_variation,
    case when sums.has_risk_free then sqrt(sums.shortfall_square / sums.months) end
        as downside_deviation,
    case when sums.has_both then market.index_excess / sums.months end as index_mean,
    case
        when sums.has_both
            then {{ variation('market.index_square', 'market.index_excess', 'sums.months') }}
    end
        as index_variation,
    case
        when sums.has_both then sums.cross_product - sums.excess * market.index_excess / sums.months
    end as covariation,
    case when sums.has_index then sums.active / sums.months end as active_mean,
    case
        when sums.has_index then {{ variation('sums.active_square', 'sums.active', 'sums.months') }}
    end
        as active_variation,
    case
        when sums.has_index then {{ capture('sums.up_log', 'market.up_log', 'market.up_months') }}
    end as upside_capture,
    case
        when sums.has_index
            then {{ capture('sums.down_log', 'market.down_log', 'market.down_months') }}
    end
        as downside_capture
from whole_windows as sums
inner join {{ ref('benchmark_sums') }} as market
    on
        sums.benchmark_key = market.benchmark_key
        and sums.as_of_month = market.as_of_month
        and sums.months = market.months
