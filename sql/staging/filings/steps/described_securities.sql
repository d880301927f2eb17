-- The securities of the reports that are kept in full, as lines of the holdings table. An id is the
-- ISIN, or else the CUSIP, ticker, other code or name. Without an ISIN or a CUSIP, two securities
-- may share an id, and the issuer, or else the title, is then added to the id.
-- grain: filing_key, line
-- kind: view

{# A bond's ticker is its issuer's, and would match the issuer's stock. #}
{% set own_ticker %}case when not coalesce(lines.is_debt, false) then lines.ticker end{% endset %}
{% set lesser_id %}coalesce({{ own_ticker }}, lines.other_code, {{ holding_name('lines') }})
{%- endset %}

with whole as (
    select
        report_key,
        date
    from {{ ref('filed_reports') }}
    where detail = 'whole'
),

shared_ids as (
    select
        lines.report_key,
        {{ lesser_id }} as security_id,
        min(lower(lines.issuer)) <> max(lower(lines.issuer)) as has_issuers
    from {{ ref('standing_lines') }} as lines
    inner join whole on lines.report_key = whole.report_key
    where lines.derivative is null and lines.isin is null and lines.cusip is null
    group by 1, 2
    having
        min(lower(lines.issuer)) <> max(lower(lines.issuer))
        or (min(lower(lines.title)) <> max(lower(lines.title)) and min(lines.ticker) is null)
),

named as (
    select
        lines.*,
        whole.date as report_date,
        {{ holding_name('lines') }} as name,
        {{ own_ticker }} as own_ticker,
        case when lines.isin is null and lines.cusip is null then {{ lesser_id }} end as lesser_id
    from {{ ref('filed_securities') }} as lines
    inner join whole on lines.report_key = whole.report_key
)

select
    named.filing_key,
    named.line,
    named.report_key,
    coalesce(
        named.isin, named.cusip,
        shared_ids.security_id || ' ('
        || case when shared_ids.has_issuers then named.issuer else named.title end || ')',
        named.lesser_id
    ) as security_id,
    case
        when shared_ids.security_id = named.name and named.issuer <> named.name
            then named.issuer || ': ' || named.name
        else named.name
    end as name,
    named.isin,
    named.cusip,
    case when shared_ids.security_id is null then named.own_ticker end as ticker,
    named.held_portfolio_id,
    named.market_value,
    named.balance,
    named.asset_class,
    coalesce(named.risk_country, named.country) as country,
    named.currency,
    case when named.asset_class = 'bond' then named.bond_sector end as bond_sector,
    -- A coupon of over 100% is in some other unit.
    case when named.asset_class = 'bond' and abs(named.coupon) <= 1 then named.coupon end as coupon,
    -- The form needs a date for a perpetual bond too, which would swamp the average maturity. One
    -- that is over a hundred years away is treated as perpetual.
    case
        when
            named.asset_class = 'bond'
            and {{ days('named.report_date', 'named.maturity_date') }} <= 36525
            then named.maturity_date
    end as maturity_date,
    case
        when named.asset_class = 'bond' and named.units = 'PA' and abs(named.balance) > 1e-9
            then
                100 * abs(named.value / named.balance)
                * case when named.currency = 'USD' then 1 else rates.per_dollar end
    end as price,
    -- A money fund may hold the fund's own cash beside the collateral. The larger part decides.
    case
        when named.is_collateral and coalesce(2 * named.collateral_value >= named.value, true)
            then true
    end as lending_collateral
from named
left join shared_ids
    on named.report_key = shared_ids.report_key and named.lesser_id = shared_ids.security_id
left join {{ ref('filed_rates') }} as rates
    on named.report_key = rates.report_key and named.currency = rates.currency
