-- Every month from 1800 to 2199, with the days at each end on which markets may be closed. A
-- weekend is always allowed for. One more day is allowed where that day could be a holiday: a
-- Friday or Monday beside that weekend, New Year's Eve, New Year's Day or May Day.
-- grain: month_number

with digits as (
    select digits.digit from {{ listed(range(10), 'digit') }} as digits
),

numbered as (
    select
        1800 * 12 + thousands.digit * 1000 + hundreds.digit * 100 + tens.digit * 10 + ones.digit
            as month_number
    from digits as thousands
    cross join digits as hundreds
    cross join digits as tens
    cross join digits as ones
    where thousands.digit * 10 + hundreds.digit < 48
),

months as (
    select
        month_number,
        {{ month_start('month_number') }} as month_start,
        {{ month_end('month_number') }} as month_end
    from numbered
)

select
    month_number,
    month_start,
    month_end,
    greatest({{ weekday('month_end') }} - 4, 0) as closing_weekend_days,
    case {{ weekday('month_end') }}
        when 4 then 1
        when 5 then 2
        when 6 then 3
        when 0 then 3
        else case when month_number % 12 = 11 then 1 else 0 end
    end as closing_days,
    case {{ weekday('month_start') }}
        when 4 then 3
        when 5 then 3
        when 6 then 2
        when 0 then 1
        else case when month_number % 12 in (0, 4) then 1 else 0 end
    end as opening_days
from months
