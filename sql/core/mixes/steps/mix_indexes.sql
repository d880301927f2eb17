-- The index of each mix whose benchmark has returns: the benchmark's return_id, or else the
-- benchmark's own id.
-- grain: mix_id

select
    mixes.mix_id,
    series.id as index_id
from {{ ref('mixes') }} as mixes
left join {{ ref('portfolios') }} as benchmarks on mixes.benchmark_id = benchmarks.portfolio_id
inner join {{ ref('part_series') }} as series
    on coalesce(benchmarks.return_id, mixes.benchmark_id) = series.id
