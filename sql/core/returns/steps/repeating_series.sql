-- The series in dated_rows that have more rows than distinct dates.
-- grain: input_table, id

select
    summaries.input_table,
    summaries.id
from {{ ref('series_summaries') }} as summaries
inner join {{ ref('dated_months') }} as months on summaries.summary_key = months.summary_key
group by summaries.input_table, summaries.id, summaries.observations
having sum(months.dates) < summaries.observations
