-- The rows that mixes add to series. A mix's benchmark is its index.
-- grain: id
-- kind: view
-- columns: id text, series_key integer, name text, index_id text

select
    series.id,
    series.series_key,
    mixes.name,
    benchmarks.index_id
from {{ ref('part_series') }} as series
inner join {{ ref('mixes') }} as mixes on series.id = mixes.mix_id
left join {{ ref('mix_indexes') }} as benchmarks on series.id = benchmarks.mix_id
where series.is_mix
