-- How much of each held portfolio a snapshot owns, at any depth, through each fund that it holds
-- directly. Long and short stakes are kept separate. Weights multiply along each path, and a stake
-- keeps the outermost derivative through which it is held.
-- grain: snapshot_key, through_id, held_snapshot_key, instrument, direction

{% set outermost_instrument -%}
case when paths.instrument = 'security' then stakes.instrument else paths.instrument end
{%- endset %}
{% set same_holding -%}
paths.snapshot_key, paths.through_id, stakes.held_snapshot_key,
            paths.direction * stakes.direction, {{ outermost_instrument }}
{%- endset %}

with recursive members as (
    select
        snapshot_key,
        held_snapshot_key as member_key
    from {{ ref('held_snapshots') }}
    union
    select
        snapshot_key,
        snapshot_key as member_key
    from {{ ref('held_snapshots') }}
),

stakes as (
    select
        members.snapshot_key,
        members.member_key as holder_key,
        held.held_snapshot_key,
        held.held_portfolio_id,
        funds.instrument,
        case when funds.is_short then -1 else 1 end as direction,
        funds.weight
    from members
    inner join {{ ref('held_funds') }} as funds on members.member_key = funds.snapshot_key
    inner join {{ ref('held_snapshots') }} as held
        on
            members.snapshot_key = held.snapshot_key
            and funds.held_portfolio_id = held.held_portfolio_id
),

paths (snapshot_key, through_id, held_snapshot_key, depth, instrument, direction, weight) as (
    select
        snapshot_key,
        held_portfolio_id as through_id,
        held_snapshot_key,
        1 as depth,
        instrument,
        direction,
        weight
    from stakes
    where holder_key = snapshot_key
    union all
    -- One level of funds deeper. merged() adds up paths that meet, so that rows do not multiply.
    select {{ merging() }}
        paths.snapshot_key,
        paths.through_id,
        stakes.held_snapshot_key,
        paths.depth + 1 as depth,
        {{ outermost_instrument }} as instrument,
        paths.direction * stakes.direction as direction,
        {{ merged('sum', 'paths.weight * stakes.weight', same_holding) }} as weight
    from paths
    inner join stakes
        on paths.snapshot_key = stakes.snapshot_key and paths.held_snapshot_key = stakes.holder_key
    where paths.depth < {{ var('max_depth') }}
)

select
    snapshot_key,
    through_id,
    held_snapshot_key,
    instrument,
    direction,
    sum(weight) as weight
from paths
group by snapshot_key, through_id, held_snapshot_key, instrument, direction
