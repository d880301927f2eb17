-- For each portfolio that is measured: the portfolio itself, its benchmark, and every fund that
-- either holds at any depth. A portfolio with a benchmark is attributed. A portfolio that the user
-- listed without a benchmark gets only its return contributions.
-- grain: portfolio_id, role, member_id
-- after: chain_errors

with principals as (
    {% for role, column in [('portfolio', 'portfolio_id'), ('benchmark', 'benchmark_id')] %}
    select
        portfolio_id,
        benchmark_id is not null as has_benchmark,
        '{{ role }}' as role,
        {{ column }} as member_id
    from {{ ref('portfolios') }}
    where
        {{ column }} is not null
        and (benchmark_id is not null or not from_publisher)
        and portfolio_id in (select held.portfolio_id from {{ ref('snapshots') }} as held)
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    portfolio_id,
    role,
    member_id,
    true as is_top_level,
    has_benchmark
from principals
union all
select
    principals.portfolio_id,
    principals.role,
    chains.held_portfolio_id as member_id,
    false as is_top_level,
    principals.has_benchmark
from principals
inner join {{ ref('portfolio_chains') }} as chains on principals.member_id = chains.portfolio_id
