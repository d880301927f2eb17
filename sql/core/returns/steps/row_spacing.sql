-- How many rows of each series in dated_rows come within four days of the previous row, or within
-- sixteen days, counted for each day of the week.
-- grain: summary_key, spacing, weekday_number

select
    summary_key,
    case
        when {{ days('previous_date', 'date') }} <= 4 then 4
        when {{ days('previous_date', 'date') }} <= 16 then 16
        else 0
    end as spacing,
    cast({{ weekday('date') }} as integer) as weekday_number,
    count(*) as dates,
    min(date) as first_date,
    max(date) as last_date
from {{ ref('dated_rows') }}
group by 1, 2, 3
