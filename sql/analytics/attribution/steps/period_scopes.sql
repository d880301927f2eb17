-- Each period that has return contributions, with a row for each scope that the period is linked
-- into: the period itself, its display period, and the whole span.
-- grain: scope, period_key

{% set scopes = ['single', 'overall'] %}
{% if var('attribution.display') != 'none' %}{% set scopes = scopes + ['display'] %}{% endif %}

with members as (
    select
        periods.*,
        scopes.scope,
        case scopes.scope
            when 'single' then periods.period_key
            when 'display' then periods.display_number
            else 0
        end
            as scope_number
    from {{ ref('period_returns') }} as periods
    cross join {{ listed(scopes, 'scope', 'varchar') }} as scopes
),

counted as (
    select
        members.*,
        dense_rank() over (order by portfolio_id, scope, scope_number) as scope_key,
        sum(case when has_contributions then 0 else 1 end)
            over (partition by portfolio_id, scope, scope_number)
            as excluded_periods
    from members
)

select
    cast(scope_key as integer) as scope_key,
    scope,
    period_key,
    portfolio_id,
    benchmark_id,
    start_date,
    end_date,
    portfolio_growth,
    benchmark_growth,
    reported_growth,
    cast(excluded_periods as integer) as excluded_periods
from counted
where has_contributions
