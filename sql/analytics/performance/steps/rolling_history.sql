-- One series' rolling windows that end between two dates, and on one of the dates in `ends` if that
-- is given. Each row also has the number of those windows in which the series beat its index, and
-- the number in which it beat its category average. A lead of 1e-12 or less is rounding noise, not
-- outperformance.
-- grain: as_of
-- kind: query
-- order: as_of

select
    windows.*,
    {% for other in ['index', 'category'] %}
    count({{ other }}_return) over () as {{ other }}_windows,
    count(case when total_return - {{ other }}_return > 1e-12 then 1 end) over ()
        as {{ other }}_wins,
    {% endfor %}
    min(total_return) over () as worst_return,
    max(total_return) over () as best_return
from {{ ref('rolling_statistics') }} as windows
where
    as_of <= {{ literal(var('day')) }}
{% if var('earliest', none) %}
    and as_of >= {{ literal(var('earliest')) }}
{% endif %}
{% if var('ends', none) %}
    and as_of in (
        {% for day in var('ends') %}{{ literal(day) }}{{ ',' if not loop.last }}{% endfor %}
    )
{% endif %}
