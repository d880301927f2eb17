-- Rolling returns, category rank and risk, with a row for each month end. Each row covers the
-- window_months months that end on that date. Distributions are reinvested, and returns over more
-- than twelve months are annualized. of_id is the series to measure, or NULL for every series.
-- `against` sets the benchmark: the id of any series, or `category` for the category average. By
-- default, each fund is compared with its own benchmark index.
-- grain: id, as_of
-- kind: function
-- parameters: of_id text, window_months integer, against text = null
-- show: id, as_of, total_return, index_return, category_return, category_rank, standard_deviation,
--     sharpe_ratio, alpha, beta

{% set is_long_enough %}windows.months >= {{ fewest_months() }}{% endset %}

select
    windows.id,  -- text: The id of the fund, index, mix or account
    {{ month_end('windows.last_month') }} as as_of,  -- date: The window's last day
    moments.fund_return
        as total_return,  -- fraction: Total return before loads; annualized for more than a year
    moments.index_return,  -- fraction: The benchmark index's return over the same months
    moments.category_return,  -- fraction: The category's average return over the same months
    ranks.category_rank,  -- integer: Percentile rank of the return in the category; 1 is best
    ranks.peers,  -- integer: Number of share classes ranked in the category, including this one
    case
        when {{ is_long_enough }}
            then {{ annualized_deviation('moments.return_variation', 'windows.months') }}
    end as standard_deviation,  -- fraction: Annualized standard deviation of monthly returns
    case
        when {{ is_long_enough }}
            then {{ mean_over_deviation(
                'moments.fund_mean', 'moments.fund_variation', 'windows.months'
            ) }}
    end as sharpe_ratio,  -- number: Annualized mean excess return / its standard deviation
    case when {{ is_long_enough }} then {{ alpha('moments') }} end
        as alpha,  -- fraction: Annualized alpha: 12 times the monthly regression intercept
    case when {{ is_long_enough }} then {{ beta('moments') }} end
        as beta,  -- number: Beta: the slope of excess return against the index's excess return
    windows.name,  -- text: The name of the fund, index, mix or account
    windows.category,  -- text: The fund's category at the end of the window
    windows.index_id,  -- text: The benchmark index, or `category` for the category average
    coalesce(
        {{ lacks_asked_index('windows') }},
        case
            when not {{ is_long_enough }} then 'statistics need {{ fewest_months() }} whole months'
        end,
        {{ lacks_asked_risk_free('windows') }},
        case
            when moments.fund_variation = 0 then 'its return is flat'
            when moments.index_variation = 0 then 'the excess return of the index is flat'
            when windows.category is not null and moments.category_return is null
                then 'its category has no average for some of the months'
        end
    ) as unavailable_reason  -- text: Why some figures are missing
from {{ ref('rolling_windows') }} as windows
inner join {{ ref('rolling_moments') }} as moments
    on windows.id = moments.id and windows.last_month = moments.last_month
left join {{ ref('rolling_ranks') }} as ranks
    on windows.series_key = ranks.series_key and windows.last_month = ranks.last_month
