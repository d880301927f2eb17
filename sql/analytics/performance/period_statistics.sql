-- Returns, risk and MPT statistics between any two dates, inclusive. A NULL from_date means the
-- start of each series' continuous history, and a NULL to_date means the end of the rating month.
-- `against` sets the benchmark: the id of any series, or `category` for the category average. By
-- default, each fund is compared with its own benchmark index.
-- grain: id
-- kind: function
-- parameters: from_date date, to_date date, against text = null
-- show: id, total_return, annual_return, index_return, category_rank, max_drawdown, daily_drawdown,
--     standard_deviation, sharpe_ratio, alpha, beta, name

{% set lacks_months = short_history(
    'return', 'subjects.history', 'subjects.last_month', 'subjects.months'
) %}

select
    subjects.id,  -- text: The id of the fund, index, mix or account
    subjects.name,  -- text: The name of the fund, index, mix or account
    subjects.category,  -- text: The fund's category at the end of the period
    subjects.start_date,  -- date: The period's first day
    case when subjects.fault is null then subjects.end_date end
        as end_date,  -- date: Last day of the period
    subjects.months,  -- integer: Number of whole months in the period, used for the statistics
    ranks.total_return,  -- fraction: Cumulative return, with distributions reinvested
    ranks.annual_return,  -- fraction: Annualized return; NULL for less than a year
    ranks.category_rank,  -- integer: Percentile rank of the return in the category; 1 is best
    ranks.peers,  -- integer: Number of share classes ranked in the category, including this one
    figures.standard_deviation,  -- fraction: Annualized standard deviation of monthly returns
    figures.sharpe_ratio,  -- number: Annualized mean excess return / its standard deviation
    figures.sortino_ratio,  -- number: Annualized mean excess return / downside deviation
    figures.max_drawdown,  -- fraction: Maximum drawdown between month ends; negative
    daily.daily_drawdown,  -- fraction: Maximum drawdown between daily closes; needs daily data
    case when figures.max_drawdown < -1e-12 then ranks.annual_return / -figures.max_drawdown end
        as calmar_ratio,  -- number: Annualized return divided by the absolute value of max_drawdown
    figures.value_at_risk,  -- fraction: The 5th percentile of monthly returns; a loss is negative
    figures.expected_shortfall,  -- fraction: Mean of the monthly returns at or below value_at_risk
    figures.skewness,  -- number: Sample skewness of monthly returns
    figures.kurtosis,  -- number: Sample excess kurtosis of monthly returns
    figures.best_month,  -- fraction: The highest monthly return
    figures.worst_month,  -- fraction: The lowest monthly return
    subjects.index_id,  -- text: The benchmark index, or `category` for the category average
    {{ growth_or_ruin('market.log_growth') }} - 1
        as index_return,  -- fraction: The benchmark index's cumulative return over the period
    figures.alpha,  -- fraction: Annualized alpha: 12 times the monthly regression intercept
    figures.beta,  -- number: Beta: the slope of excess return against the index's excess return
    figures.r_squared,  -- fraction: Share of excess return variance that the index explains
    figures.tracking_error,  -- fraction: Annualized standard deviation of the active return
    figures.information_ratio,  -- number: Annualized mean active return divided by tracking error
    figures.upside_capture,  -- fraction: The fund's geometric mean return divided by the index's, over the months in which the index rose
    figures.downside_capture,  -- fraction: The fund's geometric mean return divided by the index's, over the months in which the index fell
    figures.batting_average,  -- fraction: Share of months in which the return beat the index's
    coalesce(
        subjects.fault,
        case when subjects.is_whole or subjects.start_date is null then {{ lacks_months }} end,
        nullif(concat_ws(
            '; ',
            case
                when ranks.total_return is null
                    then {{ lacks_days('subjects.id', 'own_days', 'subjects') }}
            end,
            case
                when subjects.months < {{ fewest_months() }}
                    then 'statistics need {{ fewest_months() }} whole months'
                else coalesce({{ lacks_months }}, {{ lacks_asked_risk_free('subjects') }})
            end,
            case
                when subjects.index_key = -1 or subjects.is_whole
                    then {{ lacks_asked_index('subjects') }}
                when market.log_growth is null and ranks.total_return is not null
                    then {{ lacks_days('subjects.index_id', 'index_days', 'subjects') }}
                when figures.id is not null then {{ lacks_asked_index('subjects') }}
            end
        ), ''),
        case
            when figures.sharpe_ratio + figures.skewness is null then 'its return is flat'
            when figures.beta is null then 'the excess return of the index is flat'
            when figures.tracking_error = 0 then 'it has no tracking error'
            when figures.sortino_ratio is null then 'no month fell short of the risk-free return'
            when figures.max_drawdown >= -1e-12 then 'it had no drawdown'
            when figures.upside_capture + figures.downside_capture is null
                then 'its index only rose or only fell'
        end
    ) as unavailable_reason  -- text: Why some figures are missing
from {{ ref('period_subjects') }} as subjects
left join {{ ref('period_ranks') }} as ranks on subjects.series_key = ranks.series_key
left join {{ ref('period_figures') }} as figures on subjects.id = figures.id
left join {{ ref('period_daily_drawdowns') }} as daily on subjects.id = daily.id
left join {{ ref('period_index_growth') }} as market
    on subjects.index_key = market.series_key and subjects.start_date = market.start_date
left join {{ ref('daily_extents') }} as own_days on subjects.series_key = own_days.series_key
left join {{ ref('daily_extents') }} as index_days on subjects.index_key = index_days.series_key
