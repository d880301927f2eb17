-- Dates that a time zone has probably moved, and months that have not ended. Midnight east of
-- Greenwich is the day before in UTC. Daily rows then fall on Sundays and never on Fridays, and
-- monthly prices dated the first of a month fall on the last day of the previous month.
-- grain: input_table, code, id
-- kind: check
-- needs: returns, prices

{% set remedy = 'Give the timezone of the file in fundsql.toml, or use local dates in the file.' %}

with weekdays as (
    select
        summaries.input_table,
        summaries.id,
        min(days.first_date) as first_date,
        max(days.last_date) as last_date,
        {% for name, number in [('mondays', 0), ('fridays', 4), ('saturdays', 5), ('sundays', 6)] %}
        sum(case when days.weekday_number = {{ number }} then days.dates else 0 end) as {{ name }},
        {% endfor %}
        sum(days.dates) as dates
    from {{ ref('row_spacing') }} as days
    inner join {{ ref('series_summaries') }} as summaries
        on days.summary_key = summaries.summary_key
    where summaries.input_table <> 'rates' and days.spacing = 4
    group by summaries.input_table, summaries.id
    having sum(days.dates) >= 15
)

select
    {{ issue('warning', 'weekdays.input_table', 'shifted_days', 'id', 'first_date') }},
    {{ say(
        '{} has rows on {} from {} to {}. Unless its market trades on those days, a time zone has '
        'shifted every date by a day, which puts one day of each month in the wrong month. {}',
        'id', 'pattern', 'first_date', 'last_date', literal(remedy)
    ) }} as message
from (
    select
        weekdays.*,
        case
            when 10 * weekdays.sundays > weekdays.dates and 50 * weekdays.fridays < weekdays.dates
                then 'Sundays and not on Fridays'
            when 10 * weekdays.saturdays > weekdays.dates and 50 * weekdays.mondays < weekdays.dates
                then 'Saturdays and not on Mondays'
        end as pattern
    from weekdays
) as weekdays
where pattern is not null
{% for table in var('series_tables') if 'utc_hour' in var('given').get(table.name, [])
    and 'utc_hour' in table.names %}
union all
select
    {{ issue('warning', table.name, 'shifted_bars', 'id', 'min(date)') }},
    {{ say(
        '{} has {} rows from {} to {}, each stamped late on the last day of a month in UTC. If '
        'those times fall in the next month in local time, every return is a month early. {}',
        'id', 'count(*)', 'min(date)', 'max(date)', literal(remedy)
    ) }} as message
from {{ source(table.name) }}
where utc_hour is not null
group by id
-- A download may end with a row for today. No market closes on a weekend.
having
    count(*) filter (where date = last_day(date) and utc_hour between 10 and 23.5) >= count(*) - 1
    and count(*) filter (where date = last_day(date) and {{ weekday('date') }} > 4) > 0
    and count(*) > 2
{% endfor %}
union all
select
    {{ issue(
        'warning', 'summaries.input_table', 'month_not_ended', 'summaries.id', 'summaries.last_date'
    ) }},
    {{ say(
        '{} has a figure for {}, which has not ended, and that figure counts as the whole month. '
        'Remove the figure, or give an earlier --as-of.',
        'summaries.id', month_label('calendar.month_number')
    ) }} as message
from {{ ref('series_summaries') }} as summaries
inner join {{ ref('series') }} as series on summaries.id = series.id
inner join {{ ref('calendar') }} as calendar on last_day(summaries.last_date) = calendar.month_end
inner join {{ ref('unbroken_histories') }} as histories
    on series.series_key = histories.series_key and calendar.month_number = histories.last_month
where
    summaries.input_table <> 'rates' and calendar.month_start <= current_date
    and {{ days('current_date', 'calendar.month_end') }} > calendar.closing_weekend_days
    and {{ literal(var('as_of') or 99999) }} >= calendar.month_number
