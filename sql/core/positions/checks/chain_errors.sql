-- Portfolios that hold themselves, or are nested beyond the look-through limit. The user cannot
-- correct a filing, so a cycle among filings is only a warning, and is not looked through.
-- grain: code, id
-- kind: check

with filed as (
    select distinct snapshots.portfolio_id
    from {{ ref('snapshots') }} as snapshots
    inner join {{ source('sources') }} as sources on snapshots.source_key = sources.source_key
    where sources.shape = 'filing'
)

select
    case when filed.portfolio_id is null then 'error' else 'warning' end as severity,
    'holdings' as input_table,
    chains.portfolio_id as id,
    cast(null as date) as date,
    'cycle' as code,
    {{ say('The holdings form a cycle: {}. ', 'chains.chain') }} || case
        when filed.portfolio_id is null
            then 'Remove one of these lines, or add --set holdings.look_through=false.'
        else 'A stake in one of these funds is not looked through.'
    end as message
from {{ ref('portfolio_chains') }} as chains
left join filed on chains.portfolio_id = filed.portfolio_id
where chains.portfolio_id = chains.held_portfolio_id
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
