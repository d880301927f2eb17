-- Every security in the portfolio and the benchmark at the start of each single period. Holdings
-- that are left out of the attribution, such as cash, bonds and stocks without returns, are listed
-- with the reason. Formula numbers refer to the attribution weighting paper.
-- grain: portfolio_id, start_date, role, security_id, side
-- kind: result view
-- show: portfolio_id, start_date, role, security_id, rescaled_weight, security_return,
--     excluded_reason
-- order: portfolio_id, start_date, role desc, weight desc, security_id

with roles as (
    {% for role in ['portfolio', 'benchmark'] %}
    select
        portfolio_id,
        start_date,
        excluded_reason,
        '{{ role }}' as role,
        {{ role }}_period_key as holding_period_key
    from {{ ref('period_returns') }}
    where benchmark_id is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

added as (
    select
        roles.portfolio_id,
        roles.start_date,
        roles.role,
        {{ attributed_id('members', 'held') }} as security_id,
        members.is_short,
        sum(members.weight) as weight,
        sum(members.rescaled_weight) as rescaled_weight,
        max(members.security_return) as security_return,
        min(members.excluded_reason) as excluded_reason,
        min(roles.excluded_reason) as period_reason
    from roles
    inner join {{ ref('security_weights') }} as members
        on roles.holding_period_key = members.holding_period_key
    left join {{ ref('security_series') }} as held on members.description_key = held.description_key
    group by 1, 2, 3, 4, 5
)

select
    portfolio_id,  -- text: The portfolio that is attributed
    start_date,  -- date: First day of the single period
    role,  -- text: Whose holding this is: portfolio or benchmark
    security_id,  -- text: The security; a derivative counts as its underlying security
    {{ side_name('is_short') }} as side,  -- text: The side of the portfolio: long or short
    weight,  -- fraction: Weight before excluded holdings are removed (the paper's formulas 1 to 4)
    rescaled_weight,  -- fraction: Share of attributed stocks (formulas 5 to 10); NULL if excluded
    security_return,  -- fraction: The security's return over the period
    rescaled_weight * security_return
        as contribution,  -- fraction: Contribution to return: rescaled_weight times security_return
    case
        when rescaled_weight is null then {{ exception_reason('excluded_reason, period_reason') }}
    end as excluded_reason  -- text: Why the security is left out of the attribution
from added
