-- The shares that each day's distributions buy for each share held: D / P in formula 16. The
-- reinvestment price is the given reinvest_price, or else that day's price, or else the next price,
-- adjusted back for any split in between.
-- grain: id, date
-- needs: prices
-- needs: distributions
-- columns: id text, date date, price_date date, month_number integer, shares number,
--     dividend_shares number, log_split number, missing_rate text

with events as (
    select
        payouts.*,
        case when payouts.kind = 'split' then ln(payouts.amount) else 0 end as log_split
    from {{ ref('payouts') }} as payouts
),

bought as (
    select
        id,
        date,
        price_date,
        month_number,
        kind,
        log_split,
        missing_rate,
        amount / nullif(coalesce(reinvest_price, price * exp(
            sum(log_split) over (partition by id, price_date)
            - sum(log_split) over (partition by id, price_date order by date)
        )), 0) as shares
    from events
)

select
    id,
    date,
    price_date,
    month_number,
    coalesce(sum(shares) filter (where kind <> 'split'), 0) as shares,
    coalesce(sum(shares) filter (where kind = 'dividend'), 0) as dividend_shares,
    sum(log_split) as log_split,
    min(missing_rate) as missing_rate
from bought
group by id, date, price_date, month_number
