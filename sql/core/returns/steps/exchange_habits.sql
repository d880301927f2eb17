-- How much each exchange rate usually moves from one row to the next, as price_habits gives for
-- prices. A currency moves about half as much as a stock fund. A pair is pegged if
-- currency_regimes.csv ties both of its currencies to the same currency, now or in the past, or if
-- its rate never moves and the two currencies are not both known to float.
-- grain: id
-- needs: currency
-- needs: exchange_rates
-- columns: id text, frequency text, typical_move number, is_pegged boolean, first_date date,
--     last_date date, observations integer

with spaced as (
    select
        moves.*,
        2 * count(*) filter (where {{ days('previous_date', 'date') }} <= 4) over (partition by id)
        > count(previous_date) over (partition by id) as is_daily
    from {{ ref('exchange_moves') }} as moves
),

{% set cap %}case when is_daily then 0.03 else 0.1 end{% endset %}
sums as (
    select
        id,
        base,
        currency,
        is_daily,
        count(move) as moves,
        sum(case when abs(move) > {{ cap }} then {{ cap }} else abs(move) end) as total_size,
        least(max(abs(move)), {{ cap }}) as largest_size,
        max(figure) <= 1.005 * min(figure) as is_steady,
        min(date) as first_date,
        max(date) as last_date,
        count(*) as observations
    from spaced
    group by id, base, currency, is_daily
),

regimes as (
    select * from {{ csv('currency_regimes') }}
)

select
    sums.id,
    case when sums.is_daily then 'daily' else 'monthly' end as frequency,
    {{ typical_move(
        'sums.total_size', 'sums.largest_size', 'sums.moves',
        'case when sums.is_daily then 0.005 else 0.02 end'
    ) }} as typical_move,
    coalesce(base.pegged_to, sums.base) = coalesce(quoted.pegged_to, sums.currency)
    or (sums.is_steady and (base.currency is null or quoted.currency is null)) as is_pegged,
    sums.first_date,
    sums.last_date,
    cast(sums.observations as integer) as observations
from sums
left join regimes as base on sums.base = base.currency
left join regimes as quoted on sums.currency = quoted.currency
