-- What the SEC's files say of each company on each holdings date, as rows of the securities table.
-- A 10-K counts for 18 months from the day that it was filed.
-- grain: security_id, date
-- needs: sec_facts
-- columns: security_id text, date date, company_id text, name text, sector text,
--     country text, market_cap number, pe number, pb number, ps number, pc number,
--     dividend_yield fraction, earnings_growth fraction, book_value_growth fraction,
--     sales_growth fraction, cash_flow_growth fraction, past_earnings_growth fraction,
--     roe fraction, net_margin fraction, valid_from date, valid_until date

with caps as (
    select
        caps.*,
        coalesce(listed.security_id, 'CIK ' || caps.cik) as security_id,
        case when caps.doubt is null then caps.market_cap end as cap,
        {{ is_recent('caps.annual_filed_on', 'caps.date') }} as has_recent_year
    from {{ ref('company_caps') }} as caps
    left join {{ ref('listed_companies') }} as listed on caps.cik = listed.cik
)

select
    caps.security_id,
    caps.date,
    'CIK ' || caps.cik as company_id,
    caps.issuer as name,
    caps.sector,
    'United States' as country,
    caps.cap as market_cap,
    caps.cap / nullif(years.earnings, 0) as pe,
    caps.cap / nullif(caps.book_value, 0) as pb,
    caps.cap / nullif(years.sales, 0) as ps,
    caps.cap / nullif(years.cash_flow, 0) as pc,
    years.dividends / caps.cap as dividend_yield,
    years.earnings_growth,
    years.book_value_growth,
    years.sales_growth,
    years.cash_flow_growth,
    years.earnings_growth as past_earnings_growth,
    case when years.book_value > 0 then years.earnings / years.book_value end as roe,
    case when years.sales > 0 then years.earnings / years.sales end as net_margin,
    {{ validity('caps.date', 'caps.security_id', backdated=false) }}
from caps
left join {{ ref('annual_figures') }} as years
    on caps.annual_accession = years.accession and caps.has_recent_year
