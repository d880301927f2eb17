-- The portfolio that each holding description's ids and ticker point to. A share class stands for
-- its portfolio. Only a mix can hold another mix, because a mix's name may also be a stock's.
-- grain: description_key

{% set names = [
    'underlying_id', 'listed_underlying_id', 'listed_id', 'own_id', 'isin', 'cusip', 'own_ticker',
] %}

with portfolios as (
    select distinct portfolio_id from {{ ref('snapshots') }}
    where {{ literal(var('holdings.look_through')) }} and not is_mix
),

held_tickers as (
    select
        tickers.ticker,
        tickers.portfolio_id
    from {{ ref('fund_tickers') }} as tickers
    inner join portfolios on tickers.portfolio_id = portfolios.portfolio_id
),

parts as (
    select distinct
        lines.security_id as id,
        opened.portfolio_id
    from {{ ref('portfolio_rows') }} as lines
    inner join {{ ref('snapshots') }} as opened on lines.part_portfolio_id = opened.portfolio_id
    where lines.is_part
),

fund_ids as (
    select
        portfolio_id as id,
        portfolio_id
    from portfolios
    union all
    select
        funds.fund_id as id,
        funds.portfolio_id
    from {{ ref('listed_funds') }} as funds
    inner join portfolios on funds.portfolio_id = portfolios.portfolio_id
    where funds.fund_id not in (select others.portfolio_id from portfolios as others)
),

-- A row in securities ties a fund's codes together: a broker lists its ISIN, and its holdings go by
-- its ticker. A row that describes a company is not a fund, whatever its ticker.
stakes as (
    select * from fund_ids
    union all
    select
        coded.security_id as id,
        min(fund_ids.portfolio_id) as portfolio_id
    from {{ ref('security_aliases') }} as coded
    inner join fund_ids on coded.alias = fund_ids.id
    inner join {{ ref('security_rows') }} as described on coded.security_id = described.security_id
    where coded.security_id not in (select own.id from fund_ids as own)
    group by coded.security_id
    having count(described.market_cap) + count(described.sector) = 0
)

select
    listed.description_key,
    case
        when listed.is_part then parts.portfolio_id
        when listed.instrument <> 'offset'
            then coalesce(
                {% for name in names %}
                by_{{ name }}.portfolio_id,
                {% endfor %}
                by_fund_ticker.portfolio_id
            )
    end as portfolio_id,
    listed.instrument = 'security' and not listed.is_part and listed.underlying_id is null
    and coalesce(by_isin.id, by_cusip.id) is null as is_by_ticker_or_id,
    coalesce(by_listed_id.id <> listed.ticker, false) or (
        listed.has_given_id
        and coalesce(coalesce(by_own_id.id, by_listed_id.id) <> coalesce(listed.ticker, ''), false)
    ) as is_by_given_id
from {{ ref('listed_descriptions') }} as listed
{% for name in names %}
left join stakes as by_{{ name }} on listed.{{ name }} = by_{{ name }}.id
{% endfor %}
-- A publisher's name for an index may be a fund's ticker too.
left join held_tickers as by_fund_ticker
    on by_fund_ticker.ticker = upper(case
        when not listed.from_publisher and listed.underlying_id is not null
            then listed.underlying_id
        when listed.instrument = 'security' then coalesce(listed.own_ticker, listed.own_id)
    end)
left join parts on listed.security_id = parts.id and {{ literal(var('holdings.look_through')) }}
