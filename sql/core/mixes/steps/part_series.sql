-- Every series that a mix may hold: the series in the inputs, and the mixes, which take the keys
-- after them. A mix with the id of a given series is refused in mix_errors, and has no key.
-- grain: id

with given as (
    select count(*) as last_key from {{ ref('given_series') }}
)

select
    id,
    series_key,
    false as is_mix
from {{ ref('given_series') }}
union all
select
    mixes.mix_id as id,
    cast(given.last_key + row_number() over (order by mixes.mix_id) as integer) as series_key,
    true as is_mix
from {{ ref('mixes') }} as mixes
cross join given
where mixes.mix_id not in (select taken.id from {{ ref('given_series') }} as taken)
