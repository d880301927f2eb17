-- One row for each month of each series in dated_rows. A gap is more than ten days between two
-- consecutive rows of a series.
-- grain: summary_key, month_number

select
    summary_key,
    month_number,
    count(*) as dates,
    min(date) as opening_date,
    max(date) as closing_date,
    min(previous_date) as previous_date,
    min(figure) as lowest,
    max(figure) as highest,
    {{ 'min(unit)' if var('currency') else blank('varchar') }} as unit,
    {% if 'returns' in var('given') %}
    sum({{ log_growth('figure') }}) as log_growth,
    {% else %}
    {{ blank('double') }} as log_growth,
    {% endif %}
    coalesce(bool_or({{ days('previous_date', 'date') }} between 11 and day(date) - 1), false)
        as has_gap
from {{ ref('dated_rows') }}
group by summary_key, month_number
