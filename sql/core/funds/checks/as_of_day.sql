-- An --as-of date that is before the last trading day of its month, although the results run to the
-- month end. A date that could be followed only by weekends and holidays counts as the last trading
-- day, unless a daily series has a later row in that month.
-- grain: code
-- kind: check
-- needs: as_of_day
-- needs: returns, prices

{% set day %}cast({{ literal(var('as_of_day', none)) }} as date){% endset %}

select
    {{ issue('warning', 'returns', 'as_of_inside_month', day=day) }},
    {{ say(
        '--as-of {} means the end of its month, so the results include returns to {}. For figures '
        'up to the day that you gave, use: fundsql stats --to {}', day, 'calendar.month_end', day
    ) }} as message
from {{ ref('calendar') }} as calendar
where
    calendar.month_number = {{ month_of(day) }}
    and (
        {{ days(day, 'calendar.month_end') }} > calendar.closing_days
        or exists (
            select 1 from {{ ref('observed_months') }} as months
            where
                months.month_number = {{ month_of(day) }} and months.frequency = 'daily'
                and months.closing_date > {{ day }}
        )
    )
