-- An account's return in each month that has a value at both ends: the linked returns of its
-- intervals. There is no return for a month in which the account was empty throughout.
-- grain: series_key, month_number
-- columns: series_key integer, month_number integer, total_return number

with months as (
    select
        account_key,
        {{ month_of('end_date') }} as month_number,
        min(start_date) as start_date,
        max(end_date) as end_date,
        sum({{ log_or_ruin('total_return') }}) as log_growth
    from {{ ref('account_intervals') }}
    group by account_key, {{ month_of('end_date') }}
    having count(total_return) = count(*) and not bool_and(is_empty)
)

select
    series.series_key,
    months.month_number,
    {{ growth_or_ruin('months.log_growth') }} - 1 as total_return
from months
inner join {{ ref('account_series') }} as series on months.account_key = series.account_key
inner join {{ ref('calendar') }} as calendar on months.month_number = calendar.month_number
inner join {{ ref('calendar') }} as previous on months.month_number - 1 = previous.month_number
where
    {{ closes_month('months.end_date') }}
    and {{ closes_month('months.start_date', 'previous') }}
    and months.start_date <= previous.month_end
