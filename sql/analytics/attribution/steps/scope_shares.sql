-- Each period's weight in each scope: its share of the days, by which weights are averaged, and the
-- growth of the portfolio and of the benchmark before the period, which links contributions.
-- grain: scope_key, period_key

{% set before -%}
over (
            partition by members.scope_key order by members.period_key
            rows between unbounded preceding and 1 preceding
        )
{%- endset %}
{% set length %}{{ days('periods.weights_date', 'periods.end_date') }}{% endset %}

select
    members.scope_key,
    members.period_key,
    scopes.portfolio_id,
    scopes.scope,
    scopes.start_date,
    scopes.end_date,
    {% for role in ['portfolio', 'benchmark'] %}
    {% set growth %}members.{{ role }}_growth{% endset %}
    periods.{{ role }}_period_key,
    case when {{ growth }} is not null then {{ product(growth, before) }} end
        as {{ role }}_growth_before,
    {% endfor %}
    {{ length }} / cast(sum({{ length }}) over (partition by members.scope_key) as double)
        as share_of_days
from {{ ref('period_scopes') }} as members
inner join {{ ref('scopes') }} as scopes on members.scope_key = scopes.scope_key
inner join {{ ref('period_returns') }} as periods on members.period_key = periods.period_key
