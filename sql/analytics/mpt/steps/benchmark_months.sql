-- Each pair of a risk-free series and an index that some fund is measured against, in every month
-- that a window may need.
-- grain: benchmark_key, month_number

with benchmarks as (
    select distinct
        benchmark_key,
        risk_free_key,
        index_key
    from {{ ref('fund_benchmarks') }}
)

select
    benchmarks.benchmark_key,
    calendar.month_number,
    risk_free.total_return as risk_free_return,
    market.total_return as index_return,
    market.total_return - risk_free.total_return as index_excess
from benchmarks
cross join {{ ref('rating_span') }} as span
inner join {{ ref('calendar') }} as calendar
    on
        calendar.month_number
        between span.first_month - {{ var('mpt.windows') | max - 1 }} and span.last_month
left join {{ ref('market_months') }} as risk_free
    on
        benchmarks.risk_free_key = risk_free.series_key
        and calendar.month_number = risk_free.month_number
left join {{ ref('market_months') }} as market
    on benchmarks.index_key = market.series_key and calendar.month_number = market.month_number
