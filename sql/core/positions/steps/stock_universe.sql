-- The market in each period: every stock in the securities table whose company has a market cap,
-- with its geographic zone. The share classes of one company carry the company's cap, and together
-- count once.
-- grain: attributes_date, security_id
-- needs: securities.market_cap
-- columns: attributes_date date, security_id text, company text, zone text, cap_band text,
--     market_cap number, company_cap number, counted_cap number, pb_yield number, ps_yield number,
--     pc_yield number, earnings_yield number, dividend_yield number,
--     long_term_earnings_growth number, earnings_growth number, book_value_growth number,
--     sales_growth number, cash_flow_growth number, is_from_sec boolean

with stocks as (
    select
        periods.attributes_date,
        listed.*,
        coalesce(listed.company_id, listed.security_id) as company,
        coalesce(countries.zone, 'Unplaced') as zone
    from {{ ref('described_rows') }} as listed
    inner join {{ ref('attribute_periods') }} as periods
        on {{ in_force('listed', 'periods.attributes_date') }}
    left join {{ ref('country_spellings') }} as countries
        on lower(listed.country) = countries.spelling
    where coalesce(listed.asset_class, 'stock') = 'stock'
)

select
    attributes_date,
    security_id,
    company,
    zone,
    cap_band,
    market_cap,
    max(market_cap) over company as company_cap,
    max(market_cap) over company / count(*) over company as counted_cap,
    {% for ratio in ['pb', 'ps', 'pc'] %}
    1 / nullif(coalesce(forward_{{ ratio }}, {{ ratio }}), 0) as {{ ratio }}_yield,
    {% endfor %}
    -- The SEC's files have no forecasts, so trailing earnings stand in for them.
    1 / nullif(coalesce(forward_pe, case when is_from_sec then pe end), 0) as earnings_yield,
    dividend_yield,
    long_term_earnings_growth,
    earnings_growth,
    book_value_growth,
    sales_growth,
    cash_flow_growth,
    is_from_sec
from stocks
window company as (partition by attributes_date, zone, company)
qualify max(market_cap) over company > 0
