-- The size of the figures in each series of returns or rates, beside their size in the whole file,
-- and whether the series seems to be in percent. It does if, read as fractions, it would move by an
-- impossible amount in a typical period, or would never lose while gaining implausibly fast.
-- grain: input_table, id

with sized as (
    select
        summaries.*,
        sources.name as source_name,
        sources.unit_stated,
        frequencies.frequency = 'daily' as is_daily,
        summaries.id in (select named.id from {{ ref('risk_free_ids') }} as named) as is_risk_free,
        -- The typical size without the highest figure.
        (summaries.typical_size * summaries.observations - least(abs(summaries.highest), 1))
        / greatest(summaries.observations - 1, 1) as other_size,
        sum(summaries.typical_size * summaries.observations) over same_file
        / sum(summaries.observations) over same_file
            as file_size,
        sum(summaries.observations) over same_file as file_observations,
        count(*) over same_file as file_series
    from {{ ref('series_summaries') }} as summaries
    inner join {{ ref('series_frequencies') }} as frequencies
        on summaries.summary_key = frequencies.summary_key
    inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
    where summaries.input_table <> 'prices'
    window same_file as (partition by summaries.input_table, summaries.source_key)
)

select
    sized.*,
    input_table = 'returns' and is_risk_free and is_daily and mean > 0.004 as is_rate_a_day,
    case
        when input_table = 'rates' then mean > 0.2 or highest > 1
        when is_daily
            then observations >= 10 and (typical_size > 0.15 or (lowest >= 0 and mean > 0.01))
        else
            (observations >= 12 and (typical_size > 0.35 or (lowest >= 0 and mean > 0.1)))
            or (is_risk_free and mean > 0.1)
            or (file_observations >= 6 and file_size > 0.5)
    end as looks_like_percent
from sized
