-- The long-side ownership zones to compare: each portfolio with its benchmark, and the portfolios
-- in style.overlaps with each other. At each of a portfolio's holdings dates, the other portfolio's
-- latest holdings on or before that date are used, or else its earliest.
-- grain: snapshot_key, other_key

select
    one.snapshot_key,
    other.snapshot_key as other_key
from {{ ref('portfolio_pairs') }} as pairs
inner join {{ ref('snapshots') }} as one on pairs.portfolio_id = one.portfolio_id
inner join {{ ref('snapshots') }} as other
    on pairs.other_id = other.portfolio_id and {{ in_force('other', 'one.date') }}
