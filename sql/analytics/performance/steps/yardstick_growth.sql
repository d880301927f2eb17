-- The growth of each index and category average since the start of its continuous history, measured
-- to both the start and the end of every month.
-- grain: series_key, month_number

with yardsticks as (
    select
        series_key,
        month_number,
        total_return
    from {{ ref('return_months') }}
    where series_key in (select measured.index_key from {{ ref('measured_series') }} as measured)
    union all
    select
        series_key,
        month_number,
        total_return
    from {{ ref('category_months') }}
),

months as (
    select
        series_key,
        month_number,
        month_number - row_number() over (partition by series_key order by month_number) as run,
        {{ log_growth('total_return') }} as log_growth,
        {{ wipeout('total_return') }} as wipeouts
    from yardsticks
)

select
    series_key,
    month_number,
    min(month_number) over so_far as first_month,
    sum(log_growth) over so_far as log_growth,
    (sum(log_growth) over so_far) - log_growth as opening_log_growth,
    sum(wipeouts) over so_far as wipeouts,
    (sum(wipeouts) over so_far) - wipeouts as opening_wipeouts
from months
window so_far as (partition by series_key, run order by month_number)
