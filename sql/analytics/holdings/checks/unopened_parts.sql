-- The parts of a mix that have no holdings to look through to, and no asset class either.
-- grain: id
-- kind: check

with unopened as (
    select
        weights_key,
        leaf_id,
        sum(weight) as weight
    from {{ ref('mix_leaves') }}
    where not has_holdings and asset_class is null
    group by weights_key, leaf_id
)

select
    {{ issue('warning', 'holdings', 'part_without_holdings', 'standing.mix_id', 'standing.date') }},
    {{ say(
        '{} on {}: there are no holdings for {}, so {} of the mix counts as other assets, and is '
        'in no breakdown. Give the holdings of each such part, or its asset_class in securities.',
        'standing.mix_id', 'standing.date',
        "string_agg(unopened.leaf_id, ', ' order by unopened.leaf_id)",
        percent('sum(unopened.weight)')
    ) }} as message
from unopened
inner join {{ ref('mix_snapshots') }} as standing on unopened.weights_key = standing.weights_key
where standing.is_portfolio
group by standing.mix_id, standing.date
qualify row_number() over (partition by standing.mix_id order by standing.date desc) = 1
