-- For each snapshot (a portfolio at a holdings date), the snapshot of every portfolio that it may
-- hold: the latest on or before the holder's date, or else the earliest. A held portfolio is not
-- looked through if its total is not positive, or if it is in a cycle of portfolios that hold each
-- other.
-- grain: snapshot_key, held_portfolio_id
-- after: chain_errors

select
    holder.snapshot_key,
    chains.held_portfolio_id,
    held.snapshot_key as held_snapshot_key
from {{ ref('snapshots') }} as holder
inner join {{ ref('portfolio_chains') }} as chains on holder.portfolio_id = chains.portfolio_id
inner join {{ ref('snapshots') }} as held
    on chains.held_portfolio_id = held.portfolio_id and {{ in_force('held', 'holder.date') }}
where
    holder.total is not null and held.total is not null
    and held.portfolio_id not in (
        select cycles.portfolio_id from {{ ref('portfolio_chains') }} as cycles
        where cycles.portfolio_id = cycles.held_portfolio_id
    )
