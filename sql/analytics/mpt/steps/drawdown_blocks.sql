-- Each fund's months in blocks, counted outward from each pivot month (see drawdown_pivots): where
-- a block ends, its highest and lowest points, and the maximum drawdown inside it, all in logs from
-- the block's start. Long blocks leave fewer rows to sort. A drawdown is the lowest sum of
-- consecutive log returns, whether they are read forward or backward.
-- grain: series_key, pivot_month, is_after, steps
-- kind: view

{% set block = var('drawdown_block') %}

with walks as (
    select
        months.series_key,
        pivots.pivot_month,
        months.month_number > pivots.pivot_month as is_after,
        greatest(
            months.month_number - pivots.pivot_month - 1, pivots.pivot_month - months.month_number
        ) as distance,
        {{ log_or_ruin('months.total_return') }} as log_growth
    from {{ ref('return_months') }} as months
    inner join {{ ref('drawdown_pivots') }} as pivots
        on
            months.month_number
            between pivots.pivot_month - {{ var('mpt.windows') | max - 1 }} and pivots.last_month
    where
        months.series_key in (
            select benchmarks.series_key from {{ ref('fund_benchmarks') }} as benchmarks
        )
    {{ computed_once() }}
),

-- level_n is the growth after month n of a block.
blocks as (
    select
        series_key,
        pivot_month,
        is_after,
        {% if block == 1 %}
        log_growth as level_0,
        distance as block_start
    from walks
        {% else %}
        {% for n in range(block) %}
        sum(case when distance % {{ block }} <= {{ n }} then log_growth else 0 end)
            as level_{{ n }},
        {% endfor %}
        distance - distance % {{ block }} as block_start
    from walks
    group by series_key, pivot_month, is_after, distance - distance % {{ block }}
    {% endif %}
),

peaks as (
    select
        {% for n in range(block) %}
        greatest(0{% for earlier in range(n + 1) %}, level_{{ earlier }}{% endfor %})
            as peak_{{ n }},
        {% endfor %}
        blocks.*
    from blocks
)

select
    series_key,
    pivot_month,
    is_after,
    level_{{ block - 1 }} as closing,
    peak_{{ block - 1 }} as highest,
    block_start + {{ block }} as steps,
    least(0{% for n in range(block) %}, level_{{ n }}{% endfor %}) as lowest,
    least(0{% for n in range(block) %}, level_{{ n }} - peak_{{ n }}{% endfor %}) as worst
from peaks
