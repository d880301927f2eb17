-- The security that each identity is attributed as, and its returns: the first of its names that has a series.
-- A derivative is its underlying.
-- grain: identity_key

{% set names = [
    'identities.underlying_id', 'matches.listed_underlying_id', 'matches.own_id', 'matches.listed_id',
    'identities.isin', 'identities.cusip', 'matches.own_ticker',
] %}

select
    identities.identity_key,
    coalesce({% for name in names %}by_{{ loop.index }}.id, {% endfor %}identities.underlying_id, identities.security_id)
        as security_id,
    coalesce({% for name in names %}by_{{ loop.index }}.series_key, {% endfor %}held.series_key) as series_key
from {{ ref('identities') }} as identities
inner join {{ ref('identity_matches') }} as matches on identities.identity_key = matches.identity_key
{% for name in names %}
left join {{ ref('series') }} as by_{{ loop.index }} on {{ name }} = by_{{ loop.index }}.id
{% endfor %}
left join {{ ref('portfolio_series') }} as held on matches.held_portfolio_id = held.portfolio_id
