-- The pairs to compare: each portfolio with its benchmark, and the portfolios in style.overlaps
-- with each other.
-- grain: portfolio_id, other_id
-- kind: view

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
