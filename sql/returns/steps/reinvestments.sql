-- The shares that each day's distributions buy for each share held: D / P in formula 16.
-- The price is the given one, else that day's, else the next, put back on the footing before any
-- split between. An adjusted price already holds all of this.
-- grain: id, date

with events as (
    select distinct
        id,
        date,
        amount,
        reinvest_price,
        coalesce(kind, 'dividend') as kind
    from {{ source('distributions') }}
    where coalesce(kind, 'dividend') <> 'split'
    union all
    select
        id,
        applied_date as date,
        applied_amount as amount,
        {{ blank('double') }} as reinvest_price,
        'split' as kind
    from {{ ref('checked_splits') }}
),

priced as (
    select
        events.id,
        events.date,
        events.kind,
        events.amount,
        events.reinvest_price,
        prices.date as price_date,
        prices.month_number,
        prices.price,
        case when events.kind = 'split' then ln(events.amount) else 0 end as log_split
    from events
    inner join {{ ref('price_points') }} as prices
        on events.id = prices.id and {{ reflects('prices', 'events.date') }}
    where not prices.adjusted
),

bought as (
    select
        id,
        date,
        price_date,
        month_number,
        kind,
        log_split,
        amount / nullif(coalesce(reinvest_price, price * exp(
            sum(log_split) over (partition by id, price_date)
            - sum(log_split) over (partition by id, price_date order by date)
        )), 0) as shares
    from priced
)

select
    id,
    date,
    price_date,
    month_number,
    coalesce(sum(shares) filter (where kind <> 'split'), 0) as shares,
    coalesce(sum(shares) filter (where kind = 'dividend'), 0) as dividend_shares,
    sum(log_split) as log_split
from bought
group by id, date, price_date, month_number
