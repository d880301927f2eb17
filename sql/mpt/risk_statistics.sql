-- Volatility, reward for risk, drawdown and capture, from monthly returns. The index is the one in mpt_statistics.
-- grain: fund_id, as_of, months
-- kind: result view
-- show: fund_id, as_of, months, standard_deviation, sharpe_ratio, max_drawdown, tracking_error, sortino_ratio
-- order: as_of desc, months, fund_id

with figures as (
    select
        fits.*,
        sqrt(12) * {{ sample_deviation('fits.return_variation', 'fits.months') }} as standard_deviation,
        sqrt(12) * {{ safe_divide('fits.fund_mean', sample_deviation('fits.fund_variation', 'fits.months')) }} as sharpe_ratio,
        sqrt(12) * {{ sample_deviation('fits.active_variation', 'fits.months') }} as tracking_error,
        -- A divisor this small is rounding noise, and the ratio would be noise too.
        case when fits.downside_deviation > 1e-12 then sqrt(12) * fits.fund_mean / fits.downside_deviation end
            as sortino_ratio,
        case when abs(fits.beta) > 1e-12 then 12 * fits.fund_mean / fits.beta end as treynor_ratio
    from {{ ref('index_fits') }} as fits
)

select
    funds.fund_id,  -- text: The share class
    {{ month_end('standings.as_of_month') }} as as_of,  -- date: The rating month's last day
    windows.months,  -- integer: Length of the window
    figures.standard_deviation,  -- fraction: Of total returns, a year
    figures.sharpe_ratio,  -- number: Mean excess return over its deviation, a year
    figures.sortino_ratio,  -- number: Mean excess return over the downside deviation, a year
    case
        when figures.fund_key is not null then {{ growth_or_ruin('drawdowns.log_fall') }} - 1
    end as max_drawdown,  -- fraction: Worst fall from a month-end peak; negative
    figures.tracking_error,  -- fraction: Deviation of its return less the index's, a year
    {{ safe_divide('12 * figures.active_mean', 'figures.tracking_error') }}
        as information_ratio,  -- number: Mean active return, a year, over tracking error
    figures.treynor_ratio,  -- fraction: Mean excess return, a year, over beta
    figures.upside_capture,  -- fraction: Its geometric mean return over the index's, when the index rose
    figures.downside_capture,  -- fraction: The same when the index fell
    coalesce(
        {{ lacks_returns('standings', 'windows.months') }},
        {{ lacks_risk_free('standings', 'windows.months') }},
        {{ lacks_index('standings', 'windows.months') }},
        case
            when figures.sharpe_ratio is null then 'its excess return is flat'
            when figures.treynor_ratio is null then 'it has no beta, or one of zero'
            when figures.tracking_error = 0 then 'it never strays from its index'
            when figures.sortino_ratio is null then 'no month fell short of the risk-free return'
            when figures.upside_capture + figures.downside_capture is null then 'its index only rose or only fell'
        end
    ) as unavailable_reason  -- text: Why some figures are missing
from {{ ref('fund_standings') }} as standings
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
inner join {{ ref('funds') }} as funds on standings.fund_key = funds.fund_key
left join figures
    on standings.fund_key = figures.fund_key and standings.as_of_month = figures.as_of_month and windows.months = figures.months
left join {{ ref('drawdowns') }} as drawdowns
    on
        standings.series_key = drawdowns.series_key
        and standings.as_of_month = drawdowns.as_of_month
        and windows.months = drawdowns.months
