-- Each split of an unadjusted price, checked against the fall in price that must come with it. A
-- split is suspect if the split-adjusted move is over four typical moves, and is either larger than
-- the unadjusted move or over 25%. If it is over eight typical moves, and the split is 6 for 5 or
-- larger, the prices may show what happened:
--     misdated    the fall is on another row within 45 days, so the split is applied there
--     inverted    the price moved the other way, so the ratio is inverted
--     no fall     the prices are already split-adjusted, so it is not applied
-- A move fits a split if less than a third of the split is left unexplained.
-- grain: id, date, amount
-- needs: prices
-- needs: distributions
-- columns: id text, date date, amount number, price_date date, move number, log_split number,
--     verdict text, applied_date date, applied_amount number

with splits as (
    select distinct
        id,
        date,
        amount
    from {{ source('distributions') }}
    where kind = 'split' and amount > 0
),

priced as (
    select
        splits.*,
        prices.date as price_date,
        prices.move,
        prices.typical_move,
        sum(ln(splits.amount)) over (partition by splits.id, prices.date) as log_split
    from splits
    inner join {{ ref('price_points') }} as prices
        on splits.id = prices.id and {{ reflects('prices', 'splits.date') }}
    where not prices.adjusted
),

elsewhere as (
    select
        priced.id,
        priced.price_date,
        min(prices.date) as fall_date
    from priced
    inner join {{ ref('price_points') }} as prices
        on priced.id = prices.id and abs({{ days('priced.price_date', 'prices.date') }}) <= 45
    left join priced as others on prices.id = others.id and prices.date = others.price_date
    where others.id is null and 3 * abs(prices.move + priced.log_split) < abs(priced.log_split)
    group by priced.id, priced.price_date
),

judged as (
    select
        priced.*,
        elsewhere.fall_date,
        case
            when
                priced.move is null
                or abs(priced.move + priced.log_split)
                <= greatest(least(abs(priced.move), 0.25), 4 * priced.typical_move)
                then 'sound'
            when
                abs(priced.log_split) < 0.18
                or abs(priced.move + priced.log_split) <= 8 * priced.typical_move
                then 'in doubt'
            when elsewhere.fall_date is not null then 'misdated'
            when 3 * abs(priced.move - priced.log_split) < abs(priced.log_split) then 'inverted'
            when 3 * abs(priced.move) < abs(priced.log_split) then 'no fall'
            else 'in doubt'
        end as verdict
    from priced
    left join elsewhere on priced.id = elsewhere.id and priced.price_date = elsewhere.price_date
)

select
    id,
    date,
    amount,
    price_date,
    move,
    log_split,
    verdict,
    case when verdict = 'misdated' then fall_date else date end as applied_date,
    case verdict when 'inverted' then 1 / amount when 'no fall' then 1 else amount end
        as applied_amount
from judged
