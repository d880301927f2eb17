-- What each identity refers to: its row in securities, its underlying's, and the portfolio that it is a stake in.
-- A share class stands for its portfolio.
-- grain: identity_key

{% set codes = ['security_id', 'isin', 'cusip', 'ticker'] %}

with portfolios as (
    select distinct portfolio_id from {{ ref('snapshots') }}
    where {{ literal(var('holdings.look_through')) }}
),

stakes as (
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

held_outright as (
    select
        security_id,
        min(identity_key) as identity_key
    from {{ ref('identities') }}
    where instrument = 'security'
    group by security_id
),

listed as (
    select
        identities.*,
        coalesce({% for code in codes %}{{ ', ' if not loop.first }}by_{{ code }}.security_id{% endfor %}) as listed_id,
        by_underlying.security_id as listed_underlying_id,
        held_outright.identity_key as underlying_identity_key
    from {{ ref('identities') }} as identities
    {% for code in codes %}
    left join {{ ref('security_aliases') }} as by_{{ code }} on identities.{{ code }} = by_{{ code }}.alias
    {% endfor %}
    left join {{ ref('security_aliases') }} as by_underlying on identities.underlying_id = by_underlying.alias
    left join held_outright on identities.underlying_id = held_outright.security_id
)

{% set names = ['underlying_id', 'listed_underlying_id', 'listed_id'] + codes %}
select
    listed.identity_key,
    listed.listed_id,
    listed.listed_underlying_id,
    listed.underlying_identity_key,
    case
        when listed.instrument <> 'offset'
            then coalesce({% for name in names %}{{ ', ' if not loop.first }}by_{{ name }}.portfolio_id{% endfor %})
    end as held_portfolio_id
from listed
{% for name in names %}
left join stakes as by_{{ name }} on listed.{{ name }} = by_{{ name }}.id
{% endfor %}
