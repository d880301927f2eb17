-- Which descriptions are one security: those that share a code, or are linked by others that do.
-- An ISIN or a CUSIP always links. Exchanges reuse tickers, so where the lines with some other code
-- disagree in asset class, market, ISIN or CUSIP, it links only those that agree.
-- grain: description_key

{% set rounds = 3 %}

with by_kind as (
    select
        codes.*,
        bool_or(is_number) over by_code as is_unique,
        case
            when bool_or(is_number) over by_code then ''
            -- An id of the user's own is one security, but CASH may be a stock's id too.
            when count(ticker) over by_code = 0 and not bool_or(kind = 'cash') over by_code then ''
            when min(kind) over by_code <> max(kind) over by_code then coalesce(kind, 'stock')
            else ''
        end as own_kind,
        case
            when bool_or(is_number) over by_code or count(ticker) over by_code = 0 then ''
            when min(market) over by_code <> max(market) over by_code
                then coalesce(market, 'United States')
            else ''
        end as own_market
    from {{ ref('security_codes') }} as codes
    window by_code as (partition by code)
),

labelled_0 as (
    select
        description_key,
        description_key as identity_key,
        coalesce(isin, cusip) is not null as has_number,
        ticker is not null as has_ticker,
        code,
        own_kind,
        own_market,
        case
            when is_unique then ''
            when min(isin) over alike <> max(isin) over alike then coalesce(cusip, isin, '')
            when min(cusip) over alike <> max(cusip) over alike then coalesce(cusip, isin, '')
            else ''
        end as own_number
    from by_kind
    window alike as (partition by code, own_kind, own_market)
),

-- Each round hands the lowest key along one more shared code.
{% for round in range(1, rounds + 1) %}
labelled_{{ round }} as (
    select
        description_key,
        min(lowest_key) over (partition by description_key) as identity_key,
        has_number,
        has_ticker,
        code,
        own_kind,
        own_market,
        own_number
    from (
        select
            labelled.*,
            min(labelled.identity_key) over (
                partition by
                    labelled.code, labelled.own_kind, labelled.own_market, labelled.own_number
            ) as lowest_key
        from labelled_{{ round - 1 }} as labelled
    ) as linked
),

{% endfor %}
identified as (
    select distinct
        description_key,
        identity_key,
        has_number,
        has_ticker
    from labelled_{{ rounds }}
)

select
    description_key,
    identity_key,
    bool_or(has_number) over same_security as has_number,
    bool_or(has_ticker) over same_security as has_ticker
from identified
window same_security as (partition by identity_key)
