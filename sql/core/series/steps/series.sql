-- Every series with its integer key. This is where mixes and accounts enter the pipeline as series.
-- Only mixes and accounts bring a name, an index and a currency of their own. An account is
-- measured as a mix is, with no peers and no stars, so is_mix is true of both.
-- grain: id

with joined as (
    select
        id,
        series_key,
        false as is_mix,
        {{ blank('varchar') }} as name,
        {{ blank('varchar') }} as index_id,
        {{ blank('varchar') }} as parts_currency
    from {{ ref('given_series') }}
    union all
    select
        id,
        series_key,
        true as is_mix,
        name,
        index_id,
        currency as parts_currency
    from {{ ref('mix_series') }}
    union all
    select
        id,
        series_key,
        true as is_mix,
        name,
        index_id,
        currency as parts_currency
    from {{ ref('account_series') }}
),

parts as (
    select distinct id from {{ ref('mix_weights') }}
)

select
    joined.*,
    parts.id is not null as is_in_mix
from joined
left join parts on joined.id = parts.id
