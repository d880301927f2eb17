-- The direct positions that are stakes in other portfolios.
-- grain: snapshot_key, held_portfolio_id, instrument, is_short

select
    positions.snapshot_key,
    snapshots.portfolio_id,
    positions.held_portfolio_id,
    positions.instrument,
    positions.is_short,
    sum(positions.weight) as weight
from {{ ref('reported_positions') }} as positions
inner join {{ ref('snapshots') }} as snapshots on positions.snapshot_key = snapshots.snapshot_key
where positions.held_portfolio_id is not null
group by
    positions.snapshot_key, snapshots.portfolio_id, positions.held_portfolio_id,
    positions.instrument, positions.is_short
