-- The companies that the fails-to-deliver files tie each CUSIP to, through the CUSIP's ticker
-- symbols. A symbol may since have passed to another company, so `names_agree` says whether the
-- file's description matches the company's name.
-- grain: cusip, symbol

with described as (
    select distinct
        upper(cusip) as cusip,
        ticker as symbol,
        title
    from {{ source('sec_fails') }}
    where cusip is not null
),

listed as (
    select
        described.cusip,
        described.symbol,
        tickers.cik,
        tickers.is_main,
        {{ issuer_words('described.title') }} as name
    from described
    inner join {{ ref('company_tickers') }} as tickers
        on {{ bare_code('described.symbol') }} = tickers.ticker
)

select
    listed.cusip,
    listed.symbol,
    listed.cik,
    listed.is_main,
    coalesce(bool_or({{ names_agree('listed.name', 'known.name') }}), true) as names_agree
from listed
left join {{ ref('company_names') }} as known on listed.cik = known.cik
group by listed.cusip, listed.symbol, listed.cik, listed.is_main
