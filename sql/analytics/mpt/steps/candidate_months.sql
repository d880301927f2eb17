-- The excess returns of the best-fit candidates over each risk-free series in use. The candidates
-- are the indexes table and every --index; without either, the indexes of funds, categories and
-- asset classes. The candidates are assigned, in id order, to numbered columns in batches, so that
-- a fund's month can be joined to many candidates at once.
-- grain: risk_free_key, index_key, month_number

with named as (
    select
        id,
        named_in in ('indexes', '--index') as is_listed
    from {{ ref('series_references') }}
    where role = 'index'
),

candidates as (
    select
        series.series_key,
        row_number() over (order by series.id) - 1 as seat
    from {{ ref('series') }} as series
    where series.id in (
        select named.id from named
        where named.is_listed or not (select bool_or(others.is_listed) from named as others)
    )
)

select
    risk_free.series_key as risk_free_key,
    candidates.series_key as index_key,
    market.month_number,
    cast(candidates.seat // {{ var('index_slots') }} as integer) as batch,
    cast(candidates.seat % {{ var('index_slots') }} as integer) as slot,
    market.total_return - risk_free.total_return as excess
from candidates
inner join {{ ref('market_months') }} as market on candidates.series_key = market.series_key
inner join {{ ref('market_months') }} as risk_free on market.month_number = risk_free.month_number
where
    risk_free.series_key in (
        select benchmarks.risk_free_key from {{ ref('fund_benchmarks') }} as benchmarks
    )
