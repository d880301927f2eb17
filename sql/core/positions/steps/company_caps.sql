-- Each company's market cap on each holdings date, from what had been filed by then, or why the
-- market cap is unknown. The price is the one implied by portfolios' holdings of the stock on that
-- date, or else the latest settlement price within 31 days.
-- grain: cik, date

with dates as (
    select distinct date from {{ ref('snapshots') }}
    where not is_mix
),

settled as (
    select
        prices.cik,
        dates.date,
        prices.price
    from {{ ref('settlement_prices') }} as prices
    inner join dates on {{ days('prices.date', 'dates.date') }} between 0 and 31
    qualify row_number() over (partition by prices.cik, dates.date order by prices.date desc) = 1
),

priced as (
    select
        periods.*,
        dates.date,
        periods.shares * coalesce(held.price, settled.price) as market_cap,
        held.held_value,
        held.has_unlike_classes
    from {{ ref('company_periods') }} as periods
    inner join dates on {{ in_force('periods', 'dates.date') }}
    left join {{ ref('held_prices') }} as held on periods.cik = held.cik and dates.date = held.date
    left join settled on periods.cik = settled.cik and dates.date = settled.date
),

-- A report restates its shares for a split before the day that it is filed.
split_since as (
    select distinct
        priced.cik,
        priced.date
    from priced
    inner join {{ ref('likely_splits') }} as splits
        on
            priced.cik = splits.cik
            and priced.shares_filed_on < splits.date and priced.date >= splits.date
    left join {{ ref('company_periods') }} as earlier
        on splits.cik = earlier.cik and {{ in_force('earlier', 'splits.previous_date') }}
    where
        not coalesce({{ is_within(
            'priced.shares / earlier.shares / splits.factor', 1.4
        ) }}, false)
)

select
    priced.*,
    case
        when priced.market_cap is null then null
        when split_since.cik is not null then 'a split since its last report is likely'
        when priced.held_value > priced.market_cap then 'the portfolios hold more than that cap'
        when priced.has_unlike_classes then 'its share classes have very different prices'
        when priced.book_value > 100 * priced.market_cap
            then 'that cap is under 1% of its book value'
    end as doubt
from priced
left join split_since on priced.cik = split_since.cik and priced.date = split_since.date
