-- Each company's price on each holdings date: the median of market value divided by shares, among
-- the portfolios that hold its most widely held share class. `share_ratio` is the median change in
-- the number of shares held, among the portfolios that also held the stock on their previous
-- holdings date. A split changes that ratio, and a crash does not.
-- grain: cik, date

with stakes as (
    select
        stakes.*,
        shares / lag(shares) over (partition by portfolio_id, identity_key order by date)
            as share_ratio
    from {{ ref('company_stakes') }} as stakes
),

classes as (
    select
        cik,
        date,
        identity_key,
        median(market_value / shares) as price,
        median(share_ratio) as share_ratio,
        sum(market_value) as held_value
    from stakes
    group by cik, date, identity_key
),

companies as (
    select
        classes.*,
        sum(held_value) over company as company_value,
        -- A stray line with a wrong share count is not a separate class.
        held_value >= 0.02 * sum(held_value) over company as is_class
    from classes
    window company as (partition by cik, date)
)

select
    cik,
    date,
    price,
    share_ratio,
    company_value as held_value,
    max(price) over company > 5 * min(price) over company as has_unlike_classes
from companies
where is_class
window company as (partition by cik, date)
qualify
    row_number() over (partition by cik, date order by companies.held_value desc, price desc) = 1
