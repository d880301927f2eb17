-- Changes between one known price of a company and the next that look like a split. `factor` is the
-- number of new shares for an old one. Within a week, the price must change by nearly a
-- whole-number factor or by three for two. Over a longer time it must nearly halve or double,
-- unless holders' share counts are known: then the share counts must change by about the same
-- factor.
-- grain: cik, date

with prices as (
    select
        coalesce(held.cik, settled.cik) as cik,
        coalesce(held.date, settled.date) as date,
        coalesce(held.price, settled.price) as price
    from {{ ref('held_prices') }} as held
    full join {{ ref('settlement_prices') }} as settled
        on held.cik = settled.cik and held.date = settled.date
),

changes as (
    select
        cik,
        date,
        lag(date) over in_order as previous_date,
        lag(price) over in_order / price as factor
    from prices
    window in_order as (partition by cik order by date)
),

-- The holders' first report after the change tells whether their shares were multiplied.
large as (
    select
        changes.cik,
        changes.date,
        changes.previous_date,
        changes.factor,
        greatest(changes.factor, 1 / changes.factor) as size,
        held.share_ratio
    from changes
    left join {{ ref('held_prices') }} as held
        on changes.cik = held.cik and changes.date <= held.date
    where not {{ is_within('changes.factor', 1.4) }}
    qualify row_number() over (partition by changes.cik, changes.date order by held.date) = 1
)

select
    cik,
    date,
    previous_date,
    factor
from large
where case
    when {{ is_within('share_ratio', 1.2) }} then false
    when {{ is_within('share_ratio / factor', 1.25) }} then true
    when {{ days('previous_date', 'date') }} > 7 then size >= 1.8
    else size >= 4.5 or abs(size - floor(size + 0.5)) <= 0.08 * size or abs(factor - 1.5) <= 0.04
end
