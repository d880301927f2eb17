-- Each fund's sums over each window, which MPT and risk statistics come from. Here an excess return
-- is a difference, not a ratio as in the rating.
-- grain: fund_key, benchmark_key, as_of_month, months
-- kind: view

with aligned as (
    select
        benchmarks.fund_key,
        benchmarks.benchmark_key,
        fund.month_number,
        fund.total_return as fund_return,
        benchmark.index_return,
        benchmark.index_excess,
        {{ log_or_ruin('fund.total_return') }} as fund_log,
        fund.total_return - benchmark.risk_free_return as excess,
        fund.total_return - benchmark.index_return as active
    from {{ ref('return_months') }} as fund
    inner join {{ ref('fund_benchmarks') }} as benchmarks on fund.series_key = benchmarks.series_key
    -- A left join, so that no planner joins the two small tables first and then builds its hash
    -- table on a row for each fund and month.
    left join {{ ref('benchmark_months') }} as benchmark
        on
            benchmarks.benchmark_key = benchmark.benchmark_key
            and fund.month_number = benchmark.month_number
),

monthly as (
    select
        fund_key,
        benchmark_key,
        month_number,
        fund_return,
        excess,
        active,
        case when index_return > 0 then fund_log else 0 end as up_log,
        case when index_return < 0 then fund_log else 0 end as down_log,
        fund_return * fund_return as fund_square,
        excess * excess as excess_square,
        case when excess < 0 then excess * excess else 0 end as shortfall_square,
        excess * index_excess as cross_product,
        active * active as active_square
    from aligned
)

{{ trailing_sums(
    'monthly',
    ['fund_key', 'benchmark_key'],
    [
        'fund_return', 'fund_square', 'excess', 'excess_square', 'shortfall_square',
        'cross_product', 'active', 'active_square', 'up_log', 'down_log',
    ],
    var('mpt.windows'),
    ref('rating_span'),
) }}
