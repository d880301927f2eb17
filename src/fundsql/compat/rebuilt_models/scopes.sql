-- What the questions read of this step, which the earlier formats did not store on every engine.
select
    portfolio_id,
    scope,
    start_date,
    end_date,
    benchmark_id,
    excluded_periods,
    1 + portfolio_return as portfolio_growth,
    1 + reported_return as reported_growth
from {{ ref('attribution_summary') }}
