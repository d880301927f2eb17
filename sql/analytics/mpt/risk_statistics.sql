-- Volatility, risk-adjusted return ratios, maximum drawdown and capture ratios, from monthly
-- returns. The benchmark index is the one in mpt_statistics.
-- grain: fund_id, as_of, months
-- kind: result view
-- show: fund_id, as_of, months, standard_deviation, sharpe_ratio, max_drawdown, tracking_error,
--     sortino_ratio
-- order: as_of desc, months, fund_id

{% set deviation = annualized_deviation('moments.return_variation', 'moments.months') %}
{% set among_peers -%}
partition by fund_months.category_key, moments.as_of_month, moments.months
{%- endset %}

with figures as (
    select
        moments.*,
        {{ deviation }} as standard_deviation,
        {{ mean_over_deviation('moments.fund_mean', 'moments.fund_variation', 'moments.months') }}
            as sharpe_ratio,
        {{ annualized_deviation('moments.active_variation', 'moments.months') }} as tracking_error,
        {{ mean_over_deviation(
            'moments.active_mean', 'moments.active_variation', 'moments.months'
        ) }} as information_ratio,
        {{ sortino_ratio('moments.fund_mean', 'moments.downside_deviation') }} as sortino_ratio,
        -- A beta this small is rounding noise, and the ratio would be noise too.
        case when abs(fits.beta) > 1e-12 then 12 * moments.fund_mean / fits.beta end
            as treynor_ratio
    from {{ ref('fund_moments') }} as moments
    inner join {{ ref('regressions') }} as fits
        on
            moments.fund_key = fits.fund_key
            and moments.as_of_month = fits.as_of_month
            and moments.months = fits.months
    where not fits.is_best_fit
),

ranks as (
    select
        moments.fund_key,
        moments.as_of_month,
        moments.months,
        count(*) over ({{ among_peers }}) as classes,
        rank() over ({{ among_peers }} order by {{ to_places(deviation, 10) }}) as place
    from {{ ref('fund_moments') }} as moments
    inner join {{ ref('fund_rating_months') }} as fund_months
        on moments.fund_key = fund_months.fund_key and moments.as_of_month = fund_months.as_of_month
    where fund_months.category_key is not null and moments.months > 1
)

select
    funds.fund_id,  -- text: The share class
    {{ month_end('fund_months.as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    windows.months,  -- integer: Length of the window in months
    figures.standard_deviation,  -- fraction: Annualized standard deviation of monthly returns
    figures.sharpe_ratio,  -- number: Annualized mean excess return / its standard deviation
    figures.sortino_ratio,  -- number: Annualized mean excess return / downside deviation
    case
        when figures.fund_key is not null then {{ growth_or_ruin('drawdowns.log_fall') }} - 1
    end as max_drawdown,  -- fraction: Maximum drawdown between month ends; negative
    figures.tracking_error,  -- fraction: Annualized standard deviation of the active return
    figures.information_ratio,  -- number: Annualized mean active return divided by tracking error
    figures.treynor_ratio,  -- fraction: Annualized mean excess return divided by beta
    figures.upside_capture,  -- fraction: The fund's geometric mean return divided by the index's, over the months in which the index rose
    figures.downside_capture,  -- fraction: The fund's geometric mean return divided by the index's, over the months in which the index fell
    coalesce(
        {{ lacks_returns('fund_months', 'windows.months') }},
        {{ lacks_risk_free('fund_months', 'windows.months') }},
        {{ lacks_index('fund_months', 'windows.months') }},
        case
            when figures.sharpe_ratio is null then 'its excess return is flat'
            when figures.treynor_ratio is null then 'it has no beta, or one of zero'
            when figures.tracking_error = 0 then 'it has no tracking error'
            when figures.sortino_ratio is null then 'no month fell short of the risk-free return'
            when figures.upside_capture + figures.downside_capture is null
                then 'its index only rose or only fell'
        end
    ) as unavailable_reason,  -- text: Why some figures are missing
    {{ percentile_rank('ranks.place', 'ranks.classes') }}
        as standard_deviation_rank  -- integer: Percentile in the category; 1 is the least volatile
from {{ ref('fund_rating_months') }} as fund_months
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
left join figures
    on
        fund_months.fund_key = figures.fund_key
        and fund_months.as_of_month = figures.as_of_month
        and windows.months = figures.months
left join ranks
    on
        fund_months.fund_key = ranks.fund_key
        and fund_months.as_of_month = ranks.as_of_month
        and windows.months = ranks.months
left join {{ ref('drawdowns') }} as drawdowns
    on
        fund_months.series_key = drawdowns.series_key
        and fund_months.as_of_month = drawdowns.as_of_month
        and windows.months = drawdowns.months
