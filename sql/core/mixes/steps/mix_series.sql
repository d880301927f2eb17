-- The rows that mixes add to the series model. A mix's benchmark serves as its index, and the mix
-- takes the currency of its parts, if they agree.
-- grain: id
-- kind: view
-- columns: id text, series_key integer, name text, index_id text, currency text

select
    series.id,
    series.series_key,
    mixes.name,
    benchmarks.index_id,
    currencies.currency
from {{ ref('part_series') }} as series
inner join {{ ref('mixes') }} as mixes on series.id = mixes.mix_id
left join {{ ref('mix_indexes') }} as benchmarks on series.id = benchmarks.mix_id
left join {{ ref('mix_currencies') }} as currencies
    on series.id = currencies.mix_id and currencies.other_currency is null
where series.is_mix
