-- Which portfolios each portfolio holds, at any date and depth, with one chain of holdings that
-- leads to the held portfolio. The search stops one step past the depth limit, or when it returns
-- to the portfolio where it began.
-- grain: portfolio_id, held_portfolio_id

{% set longer_chain %}walk.chain || ' -> ' || links.held_portfolio_id{% endset %}

with recursive links as (
    select distinct
        portfolio_id,
        held_portfolio_id
    from {{ ref('held_funds') }}
),

walk (portfolio_id, held_portfolio_id, depth, chain) as (
    select
        portfolio_id,
        held_portfolio_id,
        1 as depth,
        portfolio_id || ' -> ' || held_portfolio_id as chain
    from links
    union all
    select {{ merging() }}
        walk.portfolio_id,
        links.held_portfolio_id,
        walk.depth + 1 as depth,
        {{ merged('min', longer_chain, 'walk.portfolio_id, links.held_portfolio_id') }} as chain
    from walk
    inner join links on walk.held_portfolio_id = links.portfolio_id
    where walk.depth <= {{ var('max_depth') }} and walk.held_portfolio_id <> walk.portfolio_id
)

select
    portfolio_id,
    held_portfolio_id,
    chain,
    max(depth) over (partition by portfolio_id, held_portfolio_id) as greatest_depth
from walk
qualify row_number() over (partition by portfolio_id, held_portfolio_id order by depth, chain) = 1
