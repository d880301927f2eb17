-- The lines of the downloads with their classes, ids and attributes, and where each one's size is.
-- In an issuer's file a stock is identified by its ticker. Bonds, cash and derivatives share
-- tickers, so they are identified by a code or by their name.
-- grain: source_key, source_row
-- kind: view

{% set described = [
    'security_id', 'name', 'ticker', 'isin', 'cusip', 'instrument', 'asset_class', 'sector',
    'bond_sector', 'country', 'price', 'market_value',
] %}

with marked as (
    select
        *,
        coalesce(name, case when from_publisher then coalesce(ticker, security_id, 'Unnamed') end)
            as own_name,
        coalesce(is_from_issuer and decided_class = 'cash', false) as is_issuers_cash,
        coalesce(is_from_issuer and decided_class = 'bond' and not is_derivative, false)
            as is_issuers_bond,
        -- Its sector and country are those of its exchange or its counterparty.
        from_publisher and is_derivative and coalesce(stated_class, '') not in ('stock', 'bond')
            as is_placeless,
        case
            when not is_from_issuer then ticker
            when is_derivative or decided_class = 'cash' then null
            when maturity_date is null and coalesce(coupon, 0) = 0 then ticker
        end as own_ticker
    from {{ ref('download_classes') }}
)

select
    {% for column in var('contract').holdings.columns if column.name not in described %}
    {{ column.name }},
    {% endfor %}
    case
        when security_id is not null then security_id
        when not is_from_issuer then case when decided_class = 'cash' then 'Cash' end
        else coalesce(own_ticker, isin, cusip, code, concat_ws(
            ' ', own_name,
            cast(cast(100 * nullif(coupon, 0) as decimal(18, 3)) as varchar) || '%',
            cast(maturity_date as varchar)
        ))
    end as security_id,
    own_name as name,
    own_ticker as ticker,
    case when length(code) = 12 then code else isin end as isin,
    case when length(code) = 9 then code else cusip end as cusip,
    own_instrument as instrument,
    decided_class as asset_class,
    case when not (is_issuers_cash or is_issuers_bond or is_placeless) then sector end as sector,
    case when is_issuers_bond then sector else bond_sector end as bond_sector,
    case when not (is_issuers_cash or is_placeless) then country end as country,
    case when not is_issuers_cash then price end as price,
    case
        when market_value is not null or not coalesce(values_are_products, false) then market_value
        when is_priced_per_unit then shares * price
    end as market_value,
    notional,
    fx_rate,
    percent,
    case
        when not is_derivative then null
        when own_instrument = 'forward' and forwards_by_quantity then 'quantity'
        when values_are_notional then 'value'
        when notional is not null then 'notional'
    end as sized_by,
    case when own_instrument = 'forward' then ticker end as forward_currency,
    case when not is_derivative and name like '___ CASH' then left(name, 3) end as cash_currency,
    case when not is_derivative and name like '___ CASH' then price end as cash_price,
    omits_liabilities,
    source_key,
    source_row,
    from_publisher
from marked
