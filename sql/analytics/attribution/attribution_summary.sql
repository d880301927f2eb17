-- Each portfolio's holdings-based return against its benchmark's, and the effects that explain the
-- difference. Arithmetic effects add up to the active return. Geometric effects compound to the
-- active return. In the column descriptions, P, B and R are portfolio_return, benchmark_return and
-- reported_return.
-- grain: portfolio_id, scope, start_date
-- kind: result
-- show: portfolio_id, scope, start_date, end_date, portfolio_return, active_return,
--     weighting, selection, benchmark_return, currency_effect
-- order: portfolio_id, scope <> 'overall', scope, start_date

{% set effects = ['weighting', 'selection', 'interaction', 'currency_effect'] %}

with levels as (
    select
        scope_key,
        {% for effect in effects %}
        {{ sum_if_all_known(effect) }} as {{ effect }},
        {% endfor %}
        level
    from {{ ref('linked_effects') }}
    group by scope_key, level
),

totals as (
    select
        {% for effect in effects %}
        {{ combined_effect(effect) }} as {{ effect }},
        {% endfor %}
        scope_key
    from levels
    group by scope_key
)

select
    scopes.portfolio_id,  -- text: The portfolio
    scopes.scope,  -- text: The kind of period: single (between two holdings dates), display (a calendar period) or overall
    scopes.start_date,  -- date: First day of the period
    scopes.end_date,  -- date: Last day of the period
    scopes.portfolio_growth - 1
        as portfolio_return,  -- fraction: Cumulative return of the portfolio's attributed stocks
    scopes.benchmark_growth - 1
        as benchmark_return,  -- fraction: Cumulative return of the benchmark's attributed stocks
    {{ relative_return('scopes.portfolio_growth', 'scopes.benchmark_growth') }}
        as active_return,  -- fraction: The portfolio's return less the benchmark's; under the geometric method, their ratio of growth less 1
    totals.weighting,  -- fraction: Allocation effect, over all groups and levels
    totals.selection,  -- fraction: Security selection effect, over all groups
    totals.interaction,  -- fraction: Interaction effect; 0 unless the approach is three_factor
    {{ relative_return('scopes.reported_growth', 'scopes.portfolio_growth') }}
        as return_gap,  -- fraction: reported_return less portfolio_return; under the geometric method, their ratio of growth less 1
    scopes.benchmark_id,  -- text: The benchmark
    cast('{{ var('attribution.method') }}' as varchar)
        as method,  -- text: The attribution method: arithmetic or geometric
    scopes.reported_growth - 1
        as reported_return,  -- fraction: The portfolio's reported return over the included periods
    scopes.excluded_periods,  -- integer: Number of periods left out; attribution_periods says why
    case
        when
            totals.weighting + totals.selection + totals.interaction + totals.currency_effect
            is null
            then
                'a total loss leaves nothing to divide by: '
                || 'use attribution.method=arithmetic with a Frongello linking'
    end as unavailable_reason,  -- text: Why effects are missing
    totals.currency_effect  -- fraction: Exchange-rate effect; 0 without attribution.currency_effect
from {{ ref('scopes') }} as scopes
inner join totals on scopes.scope_key = totals.scope_key
