-- The factors that are excess or long-short returns: those that the user says are, and Kenneth
-- French's. A factor that was read with basis = "excess" is not included, as the risk-free rate was
-- added to it.
-- grain: id
-- kind: view

with stated as (
    select
        factor_id,
        min(stated_basis) as basis
    from {{ ref('factor_terms') }}
    group by factor_id
)

select series.id
from {{ ref('given_series') }} as series
left join stated on series.id = stated.factor_id
left join {{ ref('french_series') }} as french on series.id = french.id
where coalesce(stated.basis = 'excess', french.is_factor, false)
{% if var('has_excess_returns') %}
except
select series.id
from {{ ref('given_series') }} as series
inner join {{ ref('excess_months') }} as added on series.series_key = added.series_key
{% endif %}
