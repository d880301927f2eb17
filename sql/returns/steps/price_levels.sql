-- The worth of one original share with everything reinvested, and its NAV adjusted for splits only.
-- Where an adjusted price is mended, it moves as the close and the listed payout do.
-- grain: id, date

with steps as (
    select
        id,
        price_date,
        sum(ln(1 + shares) + log_split) as log_units,
        sum(log_split) as log_split
    from {{ ref('reinvestments') }}
    group by id, price_date
    union all
    select
        id,
        date as price_date,
        listed_move - adjusted_move as log_units,
        0 as log_split
    from {{ ref('adjustment_faults') }}
    where is_mended
)

select
    prices.id,
    prices.date,
    prices.month_number,
    prices.frequency,
    prices.adjusted,
    prices.unit,
    prices.price * exp(sum(coalesce(steps.log_units, 0)) over so_far) as worth,
    case
        when not prices.adjusted
            then prices.price * exp(sum(coalesce(steps.log_split, 0)) over so_far)
    end as nav
from {{ ref('price_points') }} as prices
left join steps on prices.id = steps.id and prices.date = steps.price_date
window so_far as (partition by prices.id order by prices.date)
