-- Every fund's stars, return and risk over one window in the last rating month, for the league
-- table. The funds are those of var('view'): ratings, or mpt_statistics if nothing was rated.
-- grain: fund_id
-- kind: query
-- order: stars is null, category, weighted_stars desc, risk_adjusted_return desc, fund_id

select
    base.fund_id,
    nullif(overall.name, base.fund_id) as name,
    overall.ticker,
    overall.stars,
    overall.weighted_stars,
    overall.category,
    overall.stars_3y,
    overall.stars_5y,
    overall.stars_10y,
    ratings.total_return,
    ratings.risk_adjusted_return,
    risk.standard_deviation,
    risk.sharpe_ratio,
    fits.alpha,
    fits.beta,
    overall.unrated_reason
from {{ ref(var('view')) }} as base
left join {{ ref('overall_ratings') }} as overall
    on base.fund_id = overall.fund_id and base.as_of = overall.as_of
{% for alias, relation in [
    ('ratings', ref('ratings')), ('fits', ref('mpt_statistics')), ('risk', ref('risk_statistics')),
] %}
left join {{ relation }} as {{ alias }}
    on
        base.fund_id = {{ alias }}.fund_id and base.as_of = {{ alias }}.as_of
        and {{ alias }}.months = {{ var('months') }}
{% endfor %}
where base.as_of = {{ literal(var('day')) }} and base.months = {{ var('months') }}
