select wanted.date, periods.attributes_date
from (
    select date from {{ ref('snapshots') }}
    union
    select month_end from {{ ref('calendar') }}
    {% if var('attribution.start') %}
    union
    select {{ add_days(literal(var('attribution.start')), -1) }}
    {% endif %}
) as wanted
inner join {{ ref('attribute_periods') }} as periods on {{ in_force('periods', 'wanted.date') }}
