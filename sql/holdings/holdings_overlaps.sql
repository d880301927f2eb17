-- How much two portfolios hold in common, after look-through: each with its benchmark, those in
-- style.overlaps, and the parts of each mix, both ways round. Offsets are no securities.
-- Lines that have only an ISIN or CUSIP cannot be matched with lines that have neither. Where that
-- could hide an overlap of over 5%, there are no figures.
-- grain: portfolio_id, other_id, date
-- kind: result view
-- order: portfolio_id, other_id, date desc

with held as (
    select
        positions.snapshot_key,
        identities.identity_key,
        max(positions.asset_class) as asset_class,
        identities.has_number,
        identities.has_ticker,
        sum(case when positions.is_short then 0 else positions.weight end) as long_weight,
        sum(positions.weight) as net_weight
    from {{ ref('look_through_positions') }} as positions
    inner join {{ ref('security_attributes') }} as securities
        on positions.attributes_key = securities.attributes_key
    inner join {{ ref('security_identities') }} as identities
        on securities.description_key = identities.description_key
    where
        positions.instrument <> 'offset'
        and positions.snapshot_key in (
            select pairs.snapshot_key from {{ ref('compared_snapshots') }} as pairs
        )
    group by
        positions.snapshot_key, identities.identity_key, identities.has_number,
        identities.has_ticker
),

sides as (
    {% for key, is_own in [('snapshot_key', true), ('other_key', false)] %}
    select
        pairs.snapshot_key,
        pairs.other_key,
        {{ literal(is_own) }} as is_own,
        held.identity_key,
        held.asset_class,
        held.has_number,
        held.has_ticker,
        held.long_weight,
        held.net_weight
    from {{ ref('compared_snapshots') }} as pairs
    inner join held on pairs.{{ key }} = held.snapshot_key
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

securities as (
    select
        snapshot_key,
        other_key,
        max(asset_class) as asset_class,
        has_number,
        has_ticker,
        sum(case when is_own then long_weight else 0 end) as own_weight,
        sum(case when is_own then 0 else long_weight end) as other_weight,
        sum(case when is_own then net_weight else -net_weight end) as active_weight
    from sides
    group by snapshot_key, other_key, identity_key, has_number, has_ticker
),

classes as (
    select
        snapshot_key,
        other_key,
        count(*) filter (where own_weight > 0 and other_weight > 0) as common_holdings,
        sum(least(own_weight, other_weight)) as overlap,
        sum(abs(active_weight)) / 2 as active_share,
        {% for one, other in [('own_weight', 'other_weight'), ('other_weight', 'own_weight')] %}
        least(
            sum(
                case
                    when has_number and not has_ticker and {{ other }} = 0 then {{ one }} else 0
                end
            ),
            sum(case when not has_number and {{ one }} = 0 then {{ other }} else 0 end)
        ) {{ '+' if loop.first else 'as unmatchable,' }}
        {% endfor %}
        asset_class
    from securities
    group by snapshot_key, other_key, asset_class
),

compared as (
    select
        pairs.snapshot_key,
        pairs.other_key,
        cast(sum(classes.common_holdings) as integer) as common_holdings,
        sum(classes.overlap) as overlap,
        sum(classes.active_share) as active_share,
        sum(case when classes.asset_class <> 'cash' then classes.unmatchable end) as unmatchable
    from {{ ref('compared_snapshots') }} as pairs
    left join classes
        on pairs.snapshot_key = classes.snapshot_key and pairs.other_key = classes.other_key
    group by pairs.snapshot_key, pairs.other_key
),

judged as (
    select
        compared.*,
        one.portfolio_id,
        other.portfolio_id as other_id,
        one.date,
        other.date as other_date,
        case
            when one.total is null or other.total is null then 'one of them has no percentages'
            when compared.unmatchable > 0.05
                then
                    'one names its securities by ISIN or CUSIP, and the other does not: '
                    || 'give both codes in a securities table'
        end as unavailable_reason
    from compared
    inner join {{ ref('snapshots') }} as one on compared.snapshot_key = one.snapshot_key
    inner join {{ ref('snapshots') }} as other on compared.other_key = other.snapshot_key
)

select
    portfolio_id,  -- text: The portfolio
    other_id,  -- text: The one that it is compared with
    date,  -- date: The portfolio's holdings date
    case
        when unavailable_reason is null then common_holdings
    end as common_holdings,  -- integer: Securities that both hold long
    case
        when unavailable_reason is null then overlap
    end as overlap,  -- fraction: Sum over those of the lesser weight
    case
        when unavailable_reason is null then active_share
    end as active_share,  -- fraction: Half the sum of the absolute differences in net weight
    other_date,  -- date: The other's holdings date: its latest by then, else its earliest
    unavailable_reason  -- text: Why there are no figures
from judged
