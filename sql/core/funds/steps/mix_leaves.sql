-- Each part of each mix, with nested mixes expanded into their underlying parts, and the data
-- available for those parts. A nested mix uses its weights at the date of the mix that holds it, or
-- else its earliest weights. If the outer mix has no date, the nested mix uses its latest weights.
-- A fund's holdings are chosen in the same way.
-- grain: weights_key, id, leaf_id
-- needs: mixes
-- columns: weights_key integer, id text, leaf_id text, weight number, is_cash boolean,
--     portfolio_id text, asset_class text, expense_ratio number, has_returns boolean,
--     has_holdings boolean, holdings_date date, mix_id text, is_dated boolean

{% set day %}coalesce(holders.date, date '9999-12-30'){% endset %}

with recursive in_force as (
    select distinct
        holders.weights_key,
        weights.mix_id,
        weights.id,
        weights.weight
    from {{ ref('mix_snapshots') }} as holders
    inner join {{ ref('mix_chains') }} as chains
        on holders.mix_id = chains.mix_id and chains.depth > 0
    inner join {{ ref('mix_dates') }} as dates
        on chains.held_mix_id = dates.mix_id and {{ in_force('dates', day) }}
    inner join {{ ref('mix_weights') }} as weights on dates.weights_key = weights.weights_key
),

paths (weights_key, id, leaf_id, depth, weight) as (
    select
        weights_key,
        id,
        id as leaf_id,
        0 as depth,
        weight
    from {{ ref('mix_weights') }}
    union all
    select {{ merging() }}
        paths.weights_key,
        paths.id,
        in_force.id as leaf_id,
        paths.depth + 1 as depth,
        {{ merged(
            'sum', 'paths.weight * in_force.weight', 'paths.weights_key, paths.id, in_force.id'
        ) }} as weight
    from paths
    inner join in_force
        on paths.weights_key = in_force.weights_key and paths.leaf_id = in_force.mix_id
    where paths.depth < {{ var('mix_layers') }}
),

added as (
    select
        weights_key,
        id,
        leaf_id,
        sum(weight) as weight
    from paths
    group by weights_key, id, leaf_id
    having sum(weight) <> 0
),

leaves as (
    select distinct
        id,
        kind,
        series_key,
        portfolio_id,
        asset_class,
        expense_ratio
    from {{ ref('part_matches') }}
    where kind <> 'mix'
)

select
    added.*,
    leaves.kind = 'cash' as is_cash,
    leaves.portfolio_id,
    leaves.asset_class,
    leaves.expense_ratio,
    coalesce(
        leaves.series_key in (select months.series_key from {{ ref('part_months') }} as months),
        false
    ) as has_returns,
    held.date is not null or leaves.kind = 'cash' as has_holdings,
    held.date as holdings_date,
    holders.mix_id,
    holders.is_dated
from added
inner join leaves on added.leaf_id = leaves.id
inner join {{ ref('mix_snapshots') }} as holders on added.weights_key = holders.weights_key
left join {{ ref('snapshots') }} as held
    on
        leaves.portfolio_id = held.portfolio_id and {{ in_force('held', day) }}
        and held.total is not null and {{ literal(var('holdings.look_through')) }}
