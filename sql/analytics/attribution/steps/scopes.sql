-- The dates and the compounded growth of each scope (a single period, a display period or the whole
-- span). Excluded periods are skipped.
-- grain: scope_key

select
    scope_key,
    scope,
    portfolio_id,
    benchmark_id,
    excluded_periods,
    min(start_date) as start_date,
    max(end_date) as end_date,
    cast(count(*) as integer) as periods,
    {{ product('portfolio_growth') }} as portfolio_growth,
    {% for growth in ['benchmark_growth', 'reported_growth'] %}
    case when count({{ growth }}) = count(*) then {{ product(growth) }} end as {{ growth }},
    {% endfor %}
    sum(portfolio_growth - benchmark_growth) as active_sum,
    sum((portfolio_growth - benchmark_growth) * (portfolio_growth - benchmark_growth))
        as active_squares
from {{ ref('period_scopes') }}
group by scope_key, scope, portfolio_id, benchmark_id, excluded_periods
