-- The first day on which a period can start in each daily series, and the date of the series' last
-- close.
-- grain: series_key

select
    series_key,
    {{ add_days('min(opening_date)', 1) }} as start_date,
    max(closing_date) as end_date
from {{ ref('daily_months') }}
group by series_key
