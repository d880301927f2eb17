-- The sums over each window that depend on the index alone, and so serve every fund that is
-- measured against that index.
-- grain: benchmark_key, as_of_month, months

with monthly as (
    select
        benchmark_key,
        month_number,
        index_excess,
        case when index_return > 0 then 1 else 0 end as up_months,
        case when index_return > 0 then {{ log_or_ruin('index_return') }} else 0 end as up_log,
        case when index_return < 0 then 1 else 0 end as down_months,
        case when index_return < 0 then {{ log_or_ruin('index_return') }} else 0 end as down_log,
        index_excess * index_excess as index_square
    from {{ ref('benchmark_months') }}
)

{{ trailing_sums(
    'monthly',
    ['benchmark_key'],
    ['index_excess', 'index_square', 'up_months', 'up_log', 'down_months', 'down_log'],
    var('mpt.windows'),
    ref('rating_span'),
) }}
