-- Every series in returns, prices or rates, with an integer key in the order of the ids. Key 0 is
-- kept for a constant risk-free rate.
-- grain: id

select
    id,
    cast(row_number() over (order by id) as integer) as series_key
from {{ ref('series_summaries') }}
group by id
