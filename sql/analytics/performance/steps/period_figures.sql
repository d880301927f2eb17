-- The statistics of each series over the whole months in the period. Skewness and excess kurtosis
-- are sample statistics, as in Excel's SKEW and KURT.
-- grain: id
-- kind: query

{% set deviation = sample_deviation('nullif(return_variation, 0)', 'months') %}

with moments as (
    select
        sums.*,
        shapes.max_drawdown,
        shapes.value_at_risk,
        shapes.expected_shortfall,
        shapes.cubed_deviations,
        shapes.fourth_power_deviations
    from {{ ref('period_moments') }} as sums
    inner join {{ ref('period_shapes') }} as shapes on sums.id = shapes.id
)

select
    id,
    best_month,
    worst_month,
    max_drawdown,
    value_at_risk,
    expected_shortfall,
    batting_average,
    {{ annualized_deviation('return_variation', 'months') }} as standard_deviation,
    {{ mean_over_deviation('fund_mean', 'fund_variation', 'months') }} as sharpe_ratio,
    {{ sortino_ratio('fund_mean', 'downside_deviation') }} as sortino_ratio,
    months / ((months - 1) * (months - 2)) * cubed_deviations / power({{ deviation }}, 3)
        as skewness,
    (
        months * (months + 1) / (months - 1) * fourth_power_deviations / power({{ deviation }}, 4)
        - 3 * (months - 1) * (months - 1)
    ) / ((months - 2) * (months - 3)) as kurtosis,
    {{ alpha('moments') }} as alpha,
    {{ beta('moments') }} as beta,
    {{ r_squared('moments') }} as r_squared,
    {{ annualized_deviation('active_variation', 'months') }} as tracking_error,
    {{ mean_over_deviation('active_mean', 'active_variation', 'months') }} as information_ratio,
    {{ capture('up_log', 'index_up_log', 'up_months') }} as upside_capture,
    {{ capture('down_log', 'index_down_log', 'down_months') }} as downside_capture
from moments
