-- The growth of each benchmark index, over the same dates as each series that is compared with the
-- index.
-- grain: series_key, start_date
-- kind: query

with spans as (
    select distinct
        index_key as series_key,
        start_date,
        end_date
    from {{ ref('period_subjects') }}
)

{{ span_growth('spans', ref('benchmark_returns'), ref('daily_growth')) }}
