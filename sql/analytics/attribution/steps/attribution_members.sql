-- For each portfolio with a benchmark: itself, its benchmark, and every fund that either holds at
-- any depth.
-- grain: portfolio_id, role, member_id
-- after: chain_errors

with principals as (
    {% for role, column in [('portfolio', 'portfolio_id'), ('benchmark', 'benchmark_id')] %}
    select
        portfolio_id,
        '{{ role }}' as role,
        {{ column }} as member_id
    from {{ ref('portfolios') }}
    where
        benchmark_id is not null
        and portfolio_id in (select held.portfolio_id from {{ ref('snapshots') }} as held)
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    portfolio_id,
    role,
    member_id,
    true as is_top_level
from principals
union all
select
    principals.portfolio_id,
    principals.role,
    chains.held_portfolio_id as member_id,
    false as is_top_level
from principals
inner join {{ ref('portfolio_chains') }} as chains on principals.member_id = chains.portfolio_id
