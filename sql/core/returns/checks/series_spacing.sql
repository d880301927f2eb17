-- Series that are weekly or too sparse to give calendar-month returns, months that were left out,
-- and series that end before a month end.
-- grain: input_table, code, id, date
-- kind: input check
-- needs: returns, prices, rates

select
    {{ issue(
        'warning' if var('input.weekly') else 'error',
        'summaries.input_table', 'weekly_series', 'summaries.id'
    ) }},
    {{ say(
        '{}: {} is weekly. Weeks straddle month ends, and misstate a monthly return by about a '
        'percentage point.'
        ~ ('' if var('input.weekly') else
            ' Give daily or monthly data, or accept that error with --set input.weekly=true.'),
        'sources.name', 'summaries.id'
    ) }} as message
from {{ ref('series_summaries') }} as summaries
inner join {{ ref('series_frequencies') }} as frequencies
    on summaries.input_table = frequencies.input_table and summaries.id = frequencies.id
inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
where frequencies.frequency = 'weekly' and summaries.input_table <> 'rates'
union all
select
    {{ issue('warning', 'summaries.input_table', 'sparse_series', 'summaries.id') }},
    {{ say(
        '{} has only {} rows from {} to {}. Each row counts as one month, and the months between '
        'are missing. If it is quarterly or yearly, give monthly data.',
        'summaries.id', 'summaries.observations', 'summaries.first_date', 'summaries.last_date'
    ) }} as message
from {{ ref('series_summaries') }} as summaries
where
    summaries.observations >= 3
    and {{ month_of('summaries.last_date') }} - {{ month_of('summaries.first_date') }}
    >= 3 * (summaries.observations - 1)
{% for severity, cause, text in [
    ('info', 'unfinished', 'the series does not cover the whole month'),
    ('warning', 'stale', 'the last price in that month is more than ten days before the month end'),
    ('warning', 'gap', 'the series has a gap of more than ten days in that month'),
] %}
union all
select
    {{ issue(
        severity, 'months.input_table', 'month_left_out', 'months.id',
        month_end('months.month_number')
    ) }},
    {{ say(
        '{}: {} is left out, because ' ~ text ~ '.', 'months.id', month_label('months.month_number')
    ) }} as message
from {{ ref('observed_months') }} as months
where months.left_out = '{{ cause }}'
{% endfor %}
union all
select
    {{ issue('warning', 'months.input_table', 'early_close', 'months.id', 'months.closing_date') }},
    {{ say(
        '{} ends on {}, which is treated as the close of its month. If trading continued after '
        'that date, add the rest of the month or remove that month.',
        'months.id', 'months.closing_date'
    ) }} as message
from {{ ref('observed_months') }} as months
left join {{ ref('observed_months') }} as previous
    on
        months.input_table = previous.input_table
        and months.id = previous.id
        and months.month_number = previous.month_number + 1
where
    months.ends_on_earlier_weekday and months.left_out is null and months.input_table <> 'rates'
    and (
        months.frequency = 'daily'
        -- A monthly series dated at month ends, except for its last row.
        or (
            months.frequency = 'monthly'
            and day(previous.closing_date) >= 25 and day(months.closing_date) < 25
        )
        or (months.frequency = 'monthly' and months.dates > 1 and day(months.closing_date) < 25)
    )
