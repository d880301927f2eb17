-- Every series' trailing returns in the last rating month, for the league table of a run that has
-- no risk-free rate.
-- grain: id
-- kind: query
-- order: category, id

select
    id,
    nullif(name, id) as name,
    category,
    {% for period in var('periods') %}
    max(total_return) filter (where period = {{ literal(period) }}) as return_{{ period }},
    {% endfor %}
    as_of
from {{ ref('trailing_returns') }}
where as_of = (select max(latest.as_of) from {{ ref('trailing_returns') }} as latest)
group by id, name, category, as_of
