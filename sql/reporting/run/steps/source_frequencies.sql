-- The frequency (such as daily or monthly) of the series in each file or table, for `fundsql
-- check`.
-- grain: source_key, frequency
-- kind: inspection

select distinct
    summaries.source_key,
    frequencies.frequency
from {{ ref('series_summaries') }} as summaries
inner join {{ ref('series_frequencies') }} as frequencies
    on summaries.input_table = frequencies.input_table and summaries.id = frequencies.id
