-- The returns of the parts that are not mixes. A constant rate has no start or end, so it takes the
-- first and last month of the inputs.
-- grain: series_key, month_number

with span as (
    select
        {{ month_of('min(first_date)') }} as first_month,
        {{ month_of('max(last_date)') }} as last_month
    from {{ ref('series_summaries') }}
)

select
    months.series_key,
    months.month_number,
    months.total_return
from {{ ref('series_months') }} as months
inner join span on months.month_number between span.first_month and span.last_month
where months.series_key in (select parts.series_key from {{ ref('part_matches') }} as parts)
