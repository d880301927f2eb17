-- Each description with its row in securities, and its underlying's. Exchanges reuse tickers, and
-- bonds carry their issuer's, so a ticker does not match across two ISINs or two asset classes,
-- even where it serves as the line's id.
-- grain: description_key
-- kind: view

with found as (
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
)

select
    found.*,
    coalesce(by_underlying.security_id, held_outright.listed_id) as listed_underlying_id,
    held_outright.description_key as underlying_description_key
from found
left join {{ ref('security_aliases') }} as by_underlying
    on found.underlying_id = by_underlying.alias
left join held_outright on found.underlying_id = held_outright.alias
