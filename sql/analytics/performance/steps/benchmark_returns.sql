-- The monthly returns that the functions use for comparison: the returns of the indexes, the
-- risk-free series, the category averages and the series that `against` names. Each row has the
-- start of the series' continuous history.
-- grain: series_key, month_number
-- kind: query

with wanted as (
    select index_key as series_key from {{ ref('measured_series') }}
    union
    select risk_free_key as series_key from {{ ref('measured_series') }}
    union
    select series_key from {{ ref('series') }}
    where id = {{ text_argument('against') }}
)

select
    months.series_key,
    months.month_number,
    months.total_return,
    runs.first_month
from {{ ref('return_months') }} as months
inner join {{ ref('unbroken_histories') }} as runs
    on
        months.series_key = runs.series_key
        and months.month_number between runs.first_month and runs.last_month
where runs.series_key in (select wanted.series_key from wanted)
union all
select
    series_key,
    month_number,
    total_return,
    first_month
from {{ ref('category_months') }}
