-- Every position's share of the portfolio, after look-through, ranked by absolute size.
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
    security_id,  -- text: What is held; (unlisted) is what given weights leave of 100%
    instrument,  -- text: security, future, forward, swap, option or offset
    side,  -- text: long or short
    name,  -- text: Its name
    weight,  -- fraction: Exposure over total market value; negative if short
    size_rank,  -- integer: 1 is the largest, long or short; offsets and collateral have none
    asset_class  -- text: The class that it counts in
from ranked
