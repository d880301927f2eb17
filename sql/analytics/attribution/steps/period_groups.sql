-- Each group's weight and return in the portfolio and in the benchmark, for every period that is
-- not excluded. A group that only one of the two holds uses the same return for both. A local
-- return is in the securities' own currencies.
-- grain: period_key, level, group_name, is_short

with sides as (
    {% for role in ['portfolio', 'benchmark'] %}
    select
        periods.period_key,
        sums.*,
        '{{ role }}' as role
    from {{ ref('period_returns') }} as periods
    inner join {{ ref('group_weights') }} as sums
        on periods.{{ role }}_period_key = sums.holding_period_key
    where periods.excluded_reason is null
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

paired as (
    select
        period_key,
        level,
        group_name,
        is_short,
        {% for role in ['portfolio', 'benchmark'] %}
        sum(case when role = '{{ role }}' then weight else 0 end) as {{ role }}_weight,
        max(case when role = '{{ role }}' then contribution / weight end) as {{ role }}_return,
        max(case when role = '{{ role }}' then local_contribution / weight end)
            as {{ role }}_local_return,
        {% endfor %}
        min(parent_name) as parent_name
    from sides
    group by period_key, level, group_name, is_short
)

select
    period_key,
    level,
    group_name,
    is_short,
    parent_name,
    portfolio_weight,
    benchmark_weight,
    coalesce(portfolio_return, benchmark_return) as portfolio_return,
    coalesce(benchmark_return, portfolio_return) as benchmark_return,
    coalesce(portfolio_local_return, benchmark_local_return) as portfolio_local_return,
    coalesce(benchmark_local_return, portfolio_local_return) as benchmark_local_return
from paired
