-- The long zones to compare: each portfolio with its benchmark, and those in style.overlaps with
-- each other. At each of a portfolio's dates the other is taken at its latest holdings by then,
-- else its earliest.
-- grain: snapshot_key, other_key

with pairs as (
    select
        portfolio_id,
        benchmark_id as other_id
    from {{ ref('portfolios') }}
    union
    select
        one.id as portfolio_id,
        other.id as other_id
    from {{ listed(var('style.overlaps'), 'id', 'varchar') }} as one
    inner join {{ listed(var('style.overlaps'), 'id', 'varchar') }} as other on one.id <> other.id
)

select
    one.snapshot_key,
    other.snapshot_key as other_key
from pairs
inner join {{ ref('snapshots') }} as one on pairs.portfolio_id = one.portfolio_id
inner join {{ ref('snapshots') }} as other
    on pairs.other_id = other.portfolio_id and {{ in_force('other', 'one.date') }}
