-- The series that are in mixes only as parts of a blended benchmark: a mix that is named as an
-- index or as a portfolio's benchmark. Such series are not rated unless they are listed as funds.
-- grain: id

with benchmarks as (
    select id as mix_id from {{ ref('series_references') }}
    where role = 'index'
    union
    select benchmark_id as mix_id from {{ ref('portfolios') }}
    where benchmark_id is not null
),

blended as (
    select distinct chains.held_mix_id as mix_id
    from {{ ref('mix_chains') }} as chains
    inner join benchmarks on chains.mix_id = benchmarks.mix_id
),

invested as (
    select distinct chains.held_mix_id as mix_id
    from {{ ref('mix_chains') }} as chains
    where
        chains.mix_id not in (select blended.mix_id from blended)
        and chains.held_mix_id not in (select benchmarks.mix_id from benchmarks)
)

select series.id
from {{ ref('mix_weights') }} as parts
inner join {{ ref('series') }} as series on parts.series_key = series.series_key
left join invested on parts.mix_id = invested.mix_id
where not series.is_mix
group by series.id
having count(invested.mix_id) = 0
