-- The measurement periods of each account. Every period ends at the account's last value (on or
-- before --as-of, if given). A period starts at the value on the same day of an earlier year, or on
-- December 31, or up to a week before that day. The last trading day of a month counts as the month
-- end, so a year that starts on such a day is not annualized.
-- grain: account_key, period
-- columns: account_key integer, period_key integer, period text, first_date date, end_date date,
--     wanted_date date, start_date date, days integer, is_annualized boolean,
--     opening_value number, closing_value number

with spans as (
    select
        account_key,
        min(date) as first_date,
        max(date) as end_date
    from {{ ref('account_history') }}
    where value is not null and date <= {{ month_end(last_month_asked()) }}
    group by account_key
),

lengths as (
    select listed.* from (
        values
        (1, 'ytd', 0), (2, '1y', 1), (3, '3y', 3), (4, '5y', 5), (5, '10y', 10), (6, 'inception', 0)
    ) as listed (position, period, years)
),

wanted as (
    select
        links.account_key,
        links.account_key * 6 + lengths.position as period_key,
        lengths.period,
        spans.first_date,
        spans.end_date,
        case
            when lengths.period = 'inception' then spans.first_date
            when lengths.period = 'ytd'
                then make_date(cast(year(spans.end_date) - 1 as integer), 12, 31)
            when {{ closes_month('spans.end_date') }} then earlier.month_end
            else least(
                {{ add_days('earlier.month_start', 'day(spans.end_date) - 1') }}, earlier.month_end
            )
        end as wanted_date
    from {{ ref('account_links') }} as links
    cross join lengths
    left join spans on links.account_key = spans.account_key
    left join {{ ref('calendar') }} as calendar
        on {{ month_of('spans.end_date') }} = calendar.month_number
    left join {{ ref('calendar') }} as earlier
        on calendar.month_number - 12 * lengths.years = earlier.month_number
),

starts as (
    select
        wanted.period_key,
        days.date as start_date,
        days.value as opening_value
    from wanted
    cross join {{ listed(range(8), 'days') }} as early
    inner join {{ ref('account_history') }} as days
        on
            wanted.account_key = days.account_key
            and {{ add_days('wanted.wanted_date', '-early.days') }} = days.date
    where days.value is not null and days.date < wanted.end_date
    qualify row_number() over (partition by wanted.period_key order by days.date desc) = 1
)

select
    wanted.*,
    starts.start_date,
    {{ days('starts.start_date', 'wanted.end_date') }} as days,
    case
        when {{ closes_month('starts.start_date') }}
            then {{ days('calendar.month_end', 'wanted.end_date') }}
        else {{ days('starts.start_date', 'wanted.end_date') }}
    end > 366 as is_annualized,
    starts.opening_value,
    closing.value as closing_value
from wanted
left join starts on wanted.period_key = starts.period_key
left join {{ ref('calendar') }} as calendar
    on {{ month_of('starts.start_date') }} = calendar.month_number
left join {{ ref('account_history') }} as closing
    on wanted.account_key = closing.account_key and wanted.end_date = closing.date
