-- How much of each held portfolio a snapshot owns, at any depth. Long and short stakes stay apart.
-- grain: snapshot_key, held_snapshot_key, instrument, direction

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

edges as (
    select
        members.snapshot_key as scope_key,
        members.member_key as parent_key,
        held.held_snapshot_key as child_key,
        members.member_key = members.snapshot_key as is_root,
        stakes.instrument,
        case when stakes.is_short then -1 else 1 end as direction,
        stakes.weight
    from members
    inner join {{ ref('fund_stakes') }} as stakes on members.member_key = stakes.snapshot_key
    inner join {{ ref('held_snapshots') }} as held
        on members.snapshot_key = held.snapshot_key and stakes.held_portfolio_id = held.held_portfolio_id
),

walk (scope_key, root_key, node_key, depth, instrument, direction, weight) as (
    {{ walk('edges', ['weight']) }}
)

select
    root_key as snapshot_key,
    node_key as held_snapshot_key,
    instrument,
    direction,
    sum(weight) as weight
from walk
group by root_key, node_key, instrument, direction
