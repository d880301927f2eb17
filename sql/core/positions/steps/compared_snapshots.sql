-- The pairs of portfolios to compare, in both orders: each portfolio with its benchmark, the
-- portfolios in style.overlaps, and the parts of each mix. At each of a portfolio's holdings dates,
-- the other portfolio's latest holdings on or before that date are used, or else its earliest.
-- grain: snapshot_key, other_key

with parts as (
    select
        portfolio_id,
        date,
        part_portfolio_id
    from {{ ref('portfolio_rows') }}
    where is_part
),

pairs as (
    select
        portfolio_id,
        other_id
    from {{ ref('portfolio_pairs') }}
    union
    select
        other_id as portfolio_id,
        portfolio_id as other_id
    from {{ ref('portfolio_pairs') }}
    union
    select
        one.part_portfolio_id as portfolio_id,
        other.part_portfolio_id as other_id
    from parts as one
    inner join parts as other on one.portfolio_id = other.portfolio_id and one.date = other.date
    where one.part_portfolio_id <> other.part_portfolio_id
)

select
    one.snapshot_key,
    other.snapshot_key as other_key,
    pairs.portfolio_id,
    pairs.other_id,
    one.date,
    other.date as other_date,
    one.total is not null and other.total is not null as has_percentages
from pairs
inner join {{ ref('snapshots') }} as one on pairs.portfolio_id = one.portfolio_id
inner join {{ ref('snapshots') }} as other
    on pairs.other_id = other.portfolio_id and {{ in_force('other', 'one.date') }}
