-- Every position's share of the portfolio after look-through, ranked by absolute size. Look-through
-- replaces each held fund with that fund's own holdings.
-- grain: portfolio_id, date, security_id, instrument, side
-- kind: result view
-- show: portfolio_id, date, size_rank, weight, name, security_id, instrument
-- order: portfolio_id, date desc, size_rank, security_id

with ranked as (
    {{ ranked_positions(
        ref('look_through_positions'), ref('security_attributes'), ref('snapshots'),
        ref('combined_ids')
    ) }}
)

select
    portfolio_id,  -- text: The portfolio
    date,  -- date: The holdings date
    security_id,  -- text: The security; (unlisted) is what the given weights leave short of 100%
    instrument,  -- text: Instrument type: security, future, forward, swap, option or (cash) offset
    side,  -- text: The side of the portfolio: long or short
    name,  -- text: The security's name
    weight,  -- fraction: Exposure as a share of total market value; negative if short
    size_rank,  -- integer: Rank by absolute size, where 1 is the largest; NULL for cash offsets and for collateral
    asset_class  -- text: The asset class that the position counts toward
from ranked
