-- Everything that each portfolio is exposed to, with each held portfolio replaced by its own
-- holdings. The sign of the resulting weight decides whether a position is long or short. What is
-- held through a derivative counts as that derivative.
-- grain: snapshot_key, attributes_key, instrument, asset_class, is_short, part

with spread as (
    select
        shares.snapshot_key,
        held.attributes_key,
        case
            when 'offset' = held.instrument or shares.instrument = 'security' then held.instrument
            else shares.instrument
        end
            as instrument,
        held.asset_class,
        held.held_portfolio_id,
        (shares.direction < 0) <> held.is_short as is_short,
        shares.weight * held.weight as weight
    from {{ ref('look_through_shares') }} as shares
    inner join {{ ref('reported_positions') }} as held
        on shares.held_snapshot_key = held.snapshot_key
),

owned as (
    select
        snapshot_key,
        attributes_key,
        instrument,
        asset_class,
        held_portfolio_id,
        is_short,
        part,
        weight
    from {{ ref('reported_positions') }}
    where weight is not null
    union all
    select
        snapshot_key,
        attributes_key,
        instrument,
        asset_class,
        held_portfolio_id,
        is_short,
        'indirect' as part,
        sum(weight) as weight
    from spread
    group by snapshot_key, attributes_key, instrument, asset_class, held_portfolio_id, is_short
)

select
    owned.snapshot_key,
    owned.attributes_key,
    owned.instrument,
    owned.asset_class,
    owned.is_short,
    owned.part,
    owned.weight
from owned
left join {{ ref('held_snapshots') }} as held
    on owned.snapshot_key = held.snapshot_key and owned.held_portfolio_id = held.held_portfolio_id
where held.snapshot_key is null
