-- Each stock's company in the SEC's files, matched by the stock's ticker, or else by its CUSIP, or
-- else by its name. Tickers are reused and the SEC lists only today's tickers, so the company names
-- must also agree where the stock has a name. A stock from abroad may share its ticker and the
-- first word of its name with a US company, so without its CUSIP it matches only a company that is
-- based in the stock's own country.
-- grain: identity_key
-- needs: sec_facts
-- columns: identity_key integer, cik text

with stocks as (
    select
        identities.identity_key,
        coalesce(labels.ticker_root, labels.whole_ticker) as any_ticker,
        labels.ticker is not null as has_ticker,
        labels.cusip,
        case
            when labels.spelled_name <> coalesce(lower(labels.ticker), '')
                then {{ issuer_words('labels.spelled_name') }}
        end as name,
        coalesce(labels.country, issued.country, 'United States') as country
    from {{ ref('label_evidence') }} as labels
    inner join {{ ref('label_identities') }} as identities
        on labels.label_key = identities.label_key
    left join {{ ref('countries') }} as issued on left(labels.isin, 2) = issued.code
    where
        -- A filing's line has no class only if it is a fund.
        coalesce(labels.kind = 'stock', not labels.from_publisher)
        and coalesce(labels.currency, 'USD') = 'USD'
        and coalesce(labels.listing_country, 'United States') = 'United States'
),

homes as (
    select distinct
        reports.cik,
        countries.country
    from {{ ref('company_reports') }} as reports
    inner join {{ ref('countries') }} as countries
        on countries.code in (reports.country, reports.home_country, 'US')
),

only_names as (
    select
        replace(name, ' ', '') as name,
        min(cik) as cik
    from {{ ref('company_names') }}
    group by replace(name, ' ', '')
    having min(cik) = max(cik)
),

candidates as (
    select
        stocks.*,
        tickers.cik,
        tickers.ticker as symbol,
        1 as route,
        true as needs_no_name
    from stocks
    inner join {{ ref('company_tickers') }} as tickers
        on stocks.any_ticker = tickers.ticker and stocks.has_ticker
    union all
    select
        stocks.*,
        cusips.cik,
        cusips.symbol,
        2 as route,
        cusips.names_agree as needs_no_name
    from stocks
    inner join {{ ref('company_cusips') }} as cusips on stocks.cusip = cusips.cusip
    union all
    select
        stocks.*,
        only_names.cik,
        {{ blank('varchar') }} as symbol,
        3 as route,
        false as needs_no_name
    from stocks
    inner join only_names on replace(stocks.name, ' ', '') = only_names.name
),

-- A name on any of a stock's lines is used for those that have none.
agreed as (
    select
        candidates.identity_key,
        candidates.cik,
        min(candidates.route) as route
    from candidates
    left join {{ ref('company_names') }} as known on candidates.cik = known.cik
    left join homes on candidates.cik = homes.cik and candidates.country = homes.country
    group by candidates.identity_key, candidates.cik
    having
        bool_or(candidates.route = 2 or homes.cik is not null)
        and coalesce(
            bool_or(
                candidates.route = 3 or upper(candidates.name) = candidates.symbol
                or {{ names_agree('candidates.name', 'known.name') }}
            ),
            bool_or(candidates.needs_no_name)
        )
)

select
    identity_key,
    cik
from agreed
qualify row_number() over (partition by identity_key order by route, cik) = 1
