-- Every position's share of the portfolio before look-through, ranked by absolute size. Unlike in
-- holding_weights, each held fund or index derivative is a single position.
-- grain: portfolio_id, date, security_id, instrument, side
-- kind: result view
-- show: portfolio_id, date, size_rank, weight, name, security_id, instrument
-- order: portfolio_id, date desc, size_rank, security_id

with ranked as (
    {{ ranked_positions(ref('reported_positions'), ref('security_attributes'), ref('snapshots')) }}
)

select
    portfolio_id,  -- text: The portfolio
    date,  -- date: The holdings date
    security_id,  -- text: The security held
    instrument,  -- text: Instrument type: security, future, forward, swap, option or (cash) offset
    side,  -- text: The side of the portfolio: long or short
    name,  -- text: The security's name
    weight,  -- fraction: Exposure as a share of total market value; NULL without a usable total
    size_rank  -- integer: Rank by absolute size, where 1 is the largest; NULL for cash offsets and for collateral
from ranked
