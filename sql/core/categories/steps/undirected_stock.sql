-- The notional of each portfolio's stock derivatives that have no known direction, as a share of
-- its net assets.
-- grain: portfolio_id, date
-- kind: view

select
    portfolio_id,
    date,
    weight
from {{ source('summed_holdings') }}
where not has_direction
