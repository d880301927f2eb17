-- Portfolios that hold themselves, or lie deeper than look-through goes.
-- grain: code, id
-- kind: check

select
    {{ issue('error', 'holdings', 'cycle', 'portfolio_id') }},
    {{ say(
        'The holdings go round in a cycle: {}. Remove one of these lines, '
        'or add --set holdings.look_through=false.', 'chain'
    ) }} as message
from {{ ref('portfolio_chains') }}
where portfolio_id = held_portfolio_id
union all
select distinct
    {{ issue('error', 'holdings', 'too_deep', 'portfolio_id') }},
    {{ say(
        '{} holds funds more than {} levels deep, which is the limit. Flatten some of the levels.',
        'portfolio_id', var('max_depth')
    ) }} as message
from {{ ref('portfolio_chains') }}
where
    greatest_depth > {{ var('max_depth') }}
    and not exists (
        select 1 from {{ ref('portfolio_chains') }} as cycles
        where cycles.portfolio_id = cycles.held_portfolio_id
    )
