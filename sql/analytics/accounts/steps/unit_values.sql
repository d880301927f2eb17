-- The log value of one unit of each series that a plan invests in or that is a benchmark. A unit is
-- worth 1 at the end of the month before each continuous run of returns. A total loss has no log,
-- so it is treated as leaving an amount too small to show in any figure.
-- grain: series_key, month_number

with runs as (
    select * from {{ ref('unbroken_histories') }}
    where
        series_key in (
            select links.series_key from {{ ref('account_links') }} as links
            where links.kind = 'plan'
            union
            select links.benchmark_key from {{ ref('account_links') }} as links
        )
),

months as (
    select
        runs.series_key,
        runs.first_month,
        months.month_number,
        ln(greatest(1 + months.total_return, 1e-18)) as log_growth
    from runs
    inner join {{ ref('return_months') }} as months
        on
            runs.series_key = months.series_key
            and months.month_number between runs.first_month and runs.last_month
)

select
    series_key,
    first_month,
    month_number,
    log_growth,
    sum(log_growth) over (partition by series_key, first_month order by month_number) as log_value
from months
union all
select
    series_key,
    first_month,
    first_month - 1 as month_number,
    {{ blank('double') }} as log_growth,
    0 as log_value
from runs
