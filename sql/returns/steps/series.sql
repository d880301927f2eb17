-- Every series with a whole-number key, in the order of the ids. Key 0 is kept for a constant
-- risk-free rate.
-- grain: id

with ids as (
    select
        id,
        false as is_mix
    from {{ ref('series_summaries') }}
    {% if var('has_mixes') %}
    union all
    select
        mix_id as id,
        true as is_mix
    from {{ ref('mixes') }}
    {% endif %}
)

select
    id,
    cast(row_number() over (order by id) as integer) as series_key,
    bool_and(is_mix) as is_mix
from ids
group by id
