-- The factor by which each period's effects are multiplied, so that the effects reconcile to the
-- active return over a scope. For geometric effects, the factor is one plus that level's total
-- effect so far. For arithmetic effects, it comes from the method in attribution.linking, and is
-- the same for every level and effect. The linking coefficients come from returns in the run's
-- currency, never from local returns.
-- grain: scope_key, period_key, level

{% set effects = ['weighting', 'selection', 'interaction', 'currency_effect'] %}
{% set linking = var('attribution.linking') %}
{% set is_geometric = var('attribution.method') == 'geometric' %}
{% set in_order %}partition by scope_key, level order by period_key{% endset %}
{% set before %}over ({{ in_order }} rows between unbounded preceding and 1 preceding){% endset %}
{% set after %}over ({{ in_order }} rows between 1 following and unbounded following){% endset %}

with totals as (
    select
        period_key,
        {% for effect in effects %}
        1 + sum({{ effect }}) as {{ effect }}_growth,
        {% endfor %}
        level
    from {{ ref('single_period_effects') }}
    group by period_key, level
),

-- p and b are the growth of the portfolio and the benchmark, in the period and over the scope.
terms as (
    select
        totals.*,
        members.scope_key,
        members.portfolio_growth as p,
        members.benchmark_growth as b,
        scopes.portfolio_growth as scope_p,
        scopes.benchmark_growth as scope_b,
        scopes.periods,
        scopes.active_sum,
        scopes.active_squares
    from {{ ref('period_scopes') }} as members
    inner join {{ ref('scopes') }} as scopes on members.scope_key = scopes.scope_key
    inner join totals on members.period_key = totals.period_key
),

factors as (
    select
        scope_key,
        period_key,
        {% if is_geometric %}
        {% for effect in effects %}
        {{ product(effect ~ '_growth', before) }} as {{ effect }}_factor,
        {% endfor %}
        {% elif linking == 'frongello' %}
        {{ product('p', before) }} * {{ product('b', after) }} as factor,
        {% elif linking == 'modified_frongello' %}
        ({{ product('p', before) }} + {{ product('b', before) }}) / 2
        * {{ product('((p + b) / 2)', after) }} as factor,
        {% elif linking == 'carino' %}
        {{ carino('p', 'b') }} / {{ carino('scope_p', 'scope_b') }} as factor,
        {% else %}
        {% set m = menchero('scope_p', 'scope_b', 'periods') %}
        {{ m }} + case
            when active_squares < 1e-18 then 0
            else (scope_p - scope_b - {{ m }} * active_sum) * (p - b) / active_squares
        end as factor,
        {% endif %}
        periods,
        level
    from terms
)

select
    scope_key,
    period_key,
    {% for effect in effects %}
    case when periods = 1 then 1 else {{ effect ~ '_factor' if is_geometric else 'factor' }} end
        as {{ effect }}_factor,
    {% endfor %}
    level
from factors
