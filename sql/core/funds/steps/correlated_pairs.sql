-- The pairs of series to correlate, in both orders: the series in mpt.correlations, and the parts
-- of each mix.
-- grain: id, other_id

with asked as (
    select
        listed.id,
        series.series_key
    from {{ listed(var('mpt.correlations'), 'id', 'varchar') }} as listed
    left join {{ ref('series') }} as series on listed.id = series.id
)

select
    one.id,
    other.id as other_id,
    one.series_key,
    other.series_key as other_key
from asked as one
inner join asked as other on one.id <> other.id
union
select
    one.id,
    other.id as other_id,
    one.series_key,
    other.series_key as other_key
from {{ ref('mix_weights') }} as one
inner join {{ ref('mix_weights') }} as other
    on one.weights_key = other.weights_key and one.id <> other.id
where one.kind <> 'cash' and other.kind <> 'cash'
