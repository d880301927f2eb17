-- What a publisher's code implies about a series: its currency, whether an index leaves out
-- dividends, and the term of a bill that is quoted at a discount. A code is marked as uncertain if
-- people also give that name to a fund or a total-return series.
-- grain: id

with rate_ids as (
    select id from {{ ref('series_summaries') }}
    where input_table = 'rates'
    union
    select id from {{ ref('risk_free_ids') }}
),

matches as (
    select
        series.id,
        known_indexes.currency,
        known_indexes.basis,
        known_indexes.is_certain = 'true' as is_certain,
        known_indexes.total_return_id,
        {{ blank('integer') }} as discount_days
    from {{ ref('given_series') }} as series
    inner join {{ csv('known_indexes') }} on upper(series.id) = known_indexes.id
    union all
    select
        rate_ids.id,
        known_rates.currency,
        'total' as basis,
        true as is_certain,
        {{ blank('varchar') }} as total_return_id,
        cast(known_rates.discount_days as integer) as discount_days
    from rate_ids
    inner join {{ csv('known_rates') }} on upper(rate_ids.id) like known_rates.pattern
)

select
    id,
    currency,
    basis,
    is_certain,
    total_return_id,
    discount_days
from matches
qualify row_number() over (partition by id order by basis, currency) = 1
