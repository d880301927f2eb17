-- The security that each holding description is attributed as, and that security's return series.
-- The series is found by the first of the security's identifiers that has one. A derivative counts
-- as its underlying.
-- grain: description_key

{% set names = [
    'descriptions.underlying_id', 'matches.listed_underlying_id', 'matches.own_id',
    'matches.listed_id', 'descriptions.isin', 'descriptions.cusip', 'matches.own_ticker',
] %}

select
    descriptions.description_key,
    coalesce(
        {% for name in names %}
        by_{{ loop.index }}.id,
        {% endfor %}
        descriptions.underlying_id,
        descriptions.security_id
    ) as security_id,
    coalesce({% for name in names %}by_{{ loop.index }}.series_key, {% endfor %}held.series_key)
        as series_key
from {{ ref('security_descriptions') }} as descriptions
inner join {{ ref('security_matches') }} as matches
    on descriptions.description_key = matches.description_key
{% for name in names %}
left join {{ ref('series') }} as by_{{ loop.index }}
    on
        {{ name }} = by_{{ loop.index }}.id
        and (descriptions.is_part or not by_{{ loop.index }}.is_mix)
{% endfor %}
left join {{ ref('portfolio_series') }} as held on matches.held_portfolio_id = held.portfolio_id
