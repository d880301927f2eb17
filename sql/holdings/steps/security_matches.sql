-- What each description refers to: its row in securities, its underlying's, and the portfolio that
-- it is a stake in. A share class stands for its portfolio. Exchanges reuse tickers, and bonds
-- carry their issuer's, so a ticker does not match across two ISINs or two asset classes, even
-- where it serves as the line's id. Only a mix can hold a mix, whose name may be some stock's.
-- grain: description_key

{% set names = [
    'underlying_id', 'listed_underlying_id', 'listed_id', 'own_id', 'isin', 'cusip', 'own_ticker',
] %}

with portfolios as (
    select distinct portfolio_id from {{ ref('snapshots') }}
    where {{ literal(var('holdings.look_through')) }} and not is_mix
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
-- its ticker. A row that describes a company is no fund, whatever its ticker.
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
),

{% if var('has_mixes') %}
parts as (
    select distinct
        matches.id,
        matches.portfolio_id
    from {{ ref('part_matches') }} as matches
    inner join {{ ref('snapshots') }} as opened on matches.portfolio_id = opened.portfolio_id
),

{% endif %}
found as (
    select
        descriptions.*,
        case when by_ticker.alias is not null or namesake.alias is null then descriptions.ticker end
            as own_ticker,
        case
            when
                by_ticker.alias is not null or namesake.alias is null
                or descriptions.ticker <> descriptions.security_id
                then descriptions.security_id
        end as own_id,
        coalesce(
            by_security_id.security_id, by_isin.security_id, by_cusip.security_id,
            by_ticker.security_id
        ) as listed_id,
        by_ticker.security_id is not null and by_isin.security_id is null
        and by_cusip.security_id is null
        and (by_security_id.security_id is null or descriptions.ticker = descriptions.security_id)
            as is_by_ticker
    from {{ ref('security_descriptions') }} as descriptions
    left join {{ ref('security_aliases') }} as namesake on descriptions.ticker = namesake.alias
    {% for code in ['security_id', 'isin', 'cusip', 'ticker'] %}
    left join {{ ref('security_aliases') }} as by_{{ code }}
        on
            descriptions.{{ code }} = by_{{ code }}.alias
            and (
                coalesce(descriptions.{{ code }} <> descriptions.ticker, true)
                or (
                    coalesce(descriptions.isin = by_{{ code }}.isin, true)
                    and (
                        descriptions.from_publisher
                        or coalesce(descriptions.asset_class = by_{{ code }}.asset_class, true)
                    )
                )
            )
    {% endfor %}
),

-- A filing may name an underlying by CUSIP, and the same stock by ISIN where it is held outright.
held_outright as (
    select
        spellings.alias,
        spellings.description_key,
        spellings.listed_id
    from (
        {% for code in ['security_id', 'isin', 'cusip'] %}
        select
            {{ code }} as alias,
            {{ loop.index }} as priority,
            description_key,
            listed_id
        from found
        where instrument = 'security' and {{ code }} is not null
        {{ 'union all' if not loop.last }}
        {% endfor %}
    ) as spellings
    where spellings.alias in (select derivatives.underlying_id from found as derivatives)
    qualify
        row_number() over (
            partition by spellings.alias
            order by spellings.listed_id is null, spellings.priority, spellings.description_key
        ) = 1
),

listed as (
    select
        found.*,
        coalesce(by_underlying.security_id, held_outright.listed_id) as listed_underlying_id,
        held_outright.description_key as underlying_description_key
    from found
    left join {{ ref('security_aliases') }} as by_underlying
        on found.underlying_id = by_underlying.alias
    left join held_outright on found.underlying_id = held_outright.alias
)

select
    listed.description_key,
    listed.listed_id,
    listed.is_by_ticker,
    listed.own_id,
    listed.own_ticker,
    listed.listed_underlying_id,
    listed.underlying_description_key,
    case
        {% if var('has_mixes') %}
        when listed.is_part then parts.portfolio_id
        {% endif %}
        when listed.instrument <> 'offset'
            then coalesce(
                {% for name in names %}
                by_{{ name }}.portfolio_id,
                {% endfor %}
                {{ 'by_fund_ticker.portfolio_id' if var('has_tickers') else 'null' }}
            )
    end as held_portfolio_id
from listed
{% for name in names %}
left join stakes as by_{{ name }} on listed.{{ name }} = by_{{ name }}.id
{% endfor %}
{% if var('has_tickers') %}
-- A fund's ticker may also be that of a company abroad, or the name of a publisher's index.
left join (
    select
        tickers.ticker,
        tickers.portfolio_id
    from {{ ref('fund_tickers') }} as tickers
    inner join portfolios on tickers.portfolio_id = portfolios.portfolio_id
) as by_fund_ticker
    on by_fund_ticker.ticker = upper(case
        when not listed.from_publisher and listed.underlying_id is not null
            then listed.underlying_id
        when listed.instrument <> 'security' then null
        when not listed.from_publisher or (
            coalesce(listed.isin, 'US') like 'US%'
            and coalesce(listed.country, 'US') in ('US', 'USA', 'United States')
        ) then coalesce(listed.own_ticker, listed.own_id)
    end)
{% endif %}
{% if var('has_mixes') %}
left join parts on listed.security_id = parts.id and {{ literal(var('holdings.look_through')) }}
{% endif %}
