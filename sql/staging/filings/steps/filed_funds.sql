-- The rows that filings add to the funds table: each share class, in the portfolio of its latest
-- filing, with its name and ticker from the SEC's lists.
-- grain: fund_id
-- feeds: funds
-- columns: fund_id text, portfolio_id text, name text, ticker text, source_key integer,
--     source_row integer

with latest as (
    select
        fund_id,
        portfolio_id,
        funds_source,
        line
    from {{ ref('filed_classes') }}
    where fund_id is not null
    qualify
        row_number() over (
            partition by fund_id
            order by month_number desc, filed_on desc, filing_key desc, line asc
        ) = 1
)

select
    latest.fund_id,
    latest.portfolio_id,
    case
        when strpos(lower(listed.class_name), lower(portfolios.name)) > 0 then listed.class_name
        else nullif(concat_ws(' ', portfolios.name, listed.class_name), '')
    end as name,
    listed.ticker,
    latest.funds_source as source_key,
    latest.line as source_row
from latest
inner join {{ ref('filed_portfolios') }} as portfolios
    on latest.portfolio_id = portfolios.portfolio_id
left join {{ ref('listed_classes') }} as listed on latest.fund_id = listed.class_id
