-- The first and last day that each series' returns cover.
-- grain: series_key

select
    series_key,
    min(valid_from) as first_day,
    max(case when valid_to = last_day(valid_to) then valid_to else valid_from end) as last_day
from {{ ref('growth_levels') }}
group by series_key
