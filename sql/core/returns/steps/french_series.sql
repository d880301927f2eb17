-- The series of Kenneth French's factor files, which are not funds. One of these ids alone could be
-- some other series, so at least two of his factors must be given as returns. SMB5 is what the
-- reader calls the five-factor file's SMB beside the three-factor file's.
-- grain: id

with factors as (
    select id from {{ ref('series_summaries') }}
    where input_table = 'returns' and id in ('Mkt-RF', 'SMB', 'SMB5', 'HML', 'RMW', 'CMA', 'Mom')
    qualify count(*) over () >= 2
)

select
    id,
    true as is_factor
from factors
union all
select
    id,
    false as is_factor
from {{ ref('series_summaries') }}
where input_table = 'returns' and id in ('Mkt', 'RF') and exists (select 1 from factors)
