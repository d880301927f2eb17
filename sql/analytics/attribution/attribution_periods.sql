-- The single periods into which each attribution is divided. Each row says which holdings the
-- period's weights came from, and why the period was excluded, if it was.
-- grain: portfolio_id, start_date
-- kind: result view
-- show: portfolio_id, start_date, end_date, portfolio_inference, benchmark_inference,
--     excluded_reason

select
    portfolio_id,  -- text: The portfolio
    start_date,  -- date: First day of the period
    end_date,  -- date: Last day of the period
    weights_date,  -- date: Date of the opening weights: the day before start_date
    portfolio_source_date,  -- date: Holdings or rebalance date behind the portfolio's weights
    benchmark_source_date,  -- date: Holdings or rebalance date behind the benchmark's weights
    portfolio_inference,  -- text: Whether the portfolio's weights are actual, or were inferred forward or backward from another date
    benchmark_inference,  -- text: Whether the benchmark's weights are actual, or were inferred forward or backward from another date
    excluded_reason,  -- text: Why the period is left out of the attribution
    benchmark_id  -- text: The benchmark
from {{ ref('period_returns') }}
where benchmark_id is not null
