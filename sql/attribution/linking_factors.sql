-- What each period's effects are multiplied by, so that their sum reconciles over a scope.
-- Geometric: one plus that level's total so far. Arithmetic: the chosen linking, the same for every level and effect.
-- grain: scope_key, period_key, level

{% set effects = ['weighting', 'selection', 'interaction'] %}
{% set linking = var('attribution.linking') %}
{% set in_order = 'over (partition by members.scope_key, totals.level order by members.period_key rows between %s)' %}
{% set before = in_order | format('unbounded preceding and 1 preceding') %}
{% set after = in_order | format('1 following and unbounded following') %}

with totals as (
    select
        period_key,
        {% for effect in effects %}
        sum({{ effect }}) as {{ effect }},
        {% endfor %}
        level
    from {{ ref('single_effects') }}
    group by period_key, level
),

factors as (
    select
        members.scope_key,
        members.period_key,
        {% if var('attribution.method') == 'geometric' %}
        {% for effect in effects %}
        {{ product('(1 + totals.' ~ effect ~ ')', before) }} as {{ effect }}_factor,
        {% endfor %}
        {% elif linking == 'frongello' %}
        {{ product('members.portfolio_growth', before) }} * {{ product('members.benchmark_growth', after) }} as factor,
        {% elif linking == 'modified_frongello' %}
        ({{ product('members.portfolio_growth', before) }} + {{ product('members.benchmark_growth', before) }}) / 2
        * {{ product('((members.portfolio_growth + members.benchmark_growth) / 2)', after) }} as factor,
        {% elif linking == 'carino' %}
        {{ carino('members.portfolio_growth', 'members.benchmark_growth') }}
        / {{ carino('scopes.portfolio_growth', 'scopes.benchmark_growth') }} as factor,
        {% else %}
        {% set common = menchero('scopes.portfolio_growth', 'scopes.benchmark_growth', 'scopes.periods') %}
        {{ common }} + case
            when scopes.active_squares < 1e-18 then 0
            else
                (scopes.portfolio_growth - scopes.benchmark_growth - {{ common }} * scopes.active_sum)
                * (members.portfolio_growth - members.benchmark_growth) / scopes.active_squares
        end as factor,
        {% endif %}
        scopes.periods,
        totals.level
    from {{ ref('period_scopes') }} as members
    inner join {{ ref('scopes') }} as scopes on members.scope_key = scopes.scope_key
    inner join totals on members.period_key = totals.period_key
)

select
    scope_key,
    period_key,
    {% for effect in effects %}
    case when periods = 1 then 1 else {{ effect ~ '_factor' if var('attribution.method') == 'geometric' else 'factor' }} end
        as {{ effect }}_factor,
    {% endfor %}
    level
from factors
