-- The rows that filings add to the holdings table: securities, derivatives and what remains of net
-- assets. A derivative has no country, since the country in the filing is its exchange's or its
-- counterparty's. A security's country is where its issuer is organized, so offshore domiciles are
-- a region of its own.
-- grain: source_key, source_row
-- kind: view
-- feeds: holdings
-- columns: portfolio_id text, date date, security_id text, market_value number,
--     value_currency text, shares number, instrument text, exposure number, delta number,
--     underlying_id text, name text, isin text, cusip text, ticker text, asset_class text,
--     country text, currency text, price number, coupon fraction, maturity_date date,
--     bond_sector text, lending_collateral boolean, region text, source_key integer,
--     source_row integer

{% set of_securities = [
    ('country', 'varchar'), ('bond_sector', 'varchar'), ('coupon', 'double'),
    ('maturity_date', 'date'), ('price', 'double'), ('lending_collateral', 'boolean'),
] %}

-- The remainders are numbered after the last holding of their file.
with filings as (
    select
        filing_key,
        holdings_source,
        max(last_line) over (partition by holdings_source)
        + 3 * (row_number() over (partition by holdings_source order by filing_key) - 1) as last_row
    from {{ ref('received_filings') }}
),

lines as (
    select
        filing_key,
        report_key,
        line,
        false as is_remainder,
        security_id,
        name,
        'security' as instrument,
        asset_class,
        market_value,
        {% for column, _ in of_securities %}
        {{ column }},
        {% endfor %}
        balance as shares,
        currency,
        isin,
        cusip,
        ticker,
        held_portfolio_id as underlying_id,
        {{ blank('double') }} as exposure,
        {{ blank('double') }} as delta
    from {{ ref('described_securities') }}
    union all
    select
        filing_key,
        report_key,
        line,
        false as is_remainder,
        coalesce(isin, cusip, ticker, other_code, name) as security_id,
        name,
        instrument,
        asset_class,
        market_value,
        {% for column, type in of_securities %}
        {{ blank(type) }} as {{ column }},
        {% endfor %}
        balance as shares,
        currency,
        isin,
        cusip,
        ticker,
        underlying_id,
        exposure,
        delta
    from {{ ref('filed_derivatives') }}
    union all
    select
        report_key as filing_key,
        report_key,
        place as line,
        true as is_remainder,
        security_id,
        name,
        instrument,
        asset_class,
        market_value,
        {% for column, type in of_securities + [
            ('shares', 'double'), ('currency', 'varchar'), ('isin', 'varchar'),
            ('cusip', 'varchar'), ('ticker', 'varchar'), ('underlying_id', 'varchar'),
            ('exposure', 'double'),
        ] %}
        {{ blank(type) }} as {{ column }},
        {% endfor %}
        {{ blank('double') }} as delta
    from {{ ref('filed_remainders') }}
)

select
    lines.*,
    reports.portfolio_id,
    reports.date,
    'USD' as value_currency,
    case when {{ is_offshore('lines.country') }} then 'Offshore' end as region,
    filings.holdings_source as source_key,
    lines.line + case when lines.is_remainder then filings.last_row else 0 end as source_row
from lines
inner join {{ ref('filed_reports') }} as reports on lines.report_key = reports.report_key
inner join filings on lines.filing_key = filings.filing_key
where reports.detail = 'whole'
