-- The periods to measure: ten trailing periods that end in each rating month, and every calendar
-- year. The length of `inception` differs from series to series.
-- grain: period_key, last_month

with trailing_periods (period_key, period, months) as (
    values
    (1, '1m', 1), (2, '3m', 3), (3, '6m', 6), (4, 'ytd', null), (5, '1y', 12), (6, '3y', 36),
    (7, '5y', 60), (8, '10y', 120), (9, '15y', 180), (10, 'inception', null)
),

extent as (
    select
        min(first_month) as first_month,
        max(last_month) as last_month
    from {{ ref('unbroken_histories') }}
)

select
    periods.period_key,
    cast(periods.period as varchar) as period,
    calendar.month_number as last_month,
    case when periods.period = 'ytd' then calendar.month_number % 12 + 1 else periods.months end
        as months
from {{ ref('calendar') }} as calendar
inner join {{ ref('rating_span') }} as span
    on calendar.month_number between span.first_month and span.last_month
cross join trailing_periods as periods
union all
select
    0 as period_key,
    'calendar' as period,
    calendar.month_number as last_month,
    12 as months
from {{ ref('calendar') }} as calendar
inner join extent on calendar.month_number between extent.first_month and extent.last_month
where calendar.month_number % 12 = 11 and {{ by_as_of('calendar.month_number') }}
