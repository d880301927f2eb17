-- A monthly return from one input, in a month for which another input gives daily returns. The
-- monthly return would be compounded with the daily returns. An input with a single row may be
-- adding one new daily return, so it is accepted unless it is dated on a month end that falls on a
-- weekend. So are two rows that lie close together on either side of a month end.
-- grain: id, message
-- kind: input check
-- needs: has_several_return_sources

with months as (
    select
        given.id,
        given.source_key,
        {{ month_of('given.date') }} as month_number,
        count(*) as dates,
        max(given.date) as last_date
    from {{ source('returns') }} as given
    inner join {{ ref('series_summaries') }} as summaries
        on given.id = summaries.id and summaries.input_table = 'returns'
    where
        summaries.shares_months and summaries.has_several_sources and given.total_return is not null
    group by 1, 2, 3
),

spaced as (
    select
        months.*,
        max(months.dates) over (partition by months.id, months.source_key) as fullest_month,
        count(*) over (partition by months.id, months.source_key) as months_given,
        min(months.last_date) over (partition by months.id, months.source_key) as first_given,
        max(months.last_date) over (partition by months.id, months.source_key) as last_given
    from months
)

select
    {{ issue('error', 'returns', 'mixed_frequencies', 'monthly.id', 'min(monthly.last_date)') }},
    {{ say(
        '{} has a monthly return in {} for {}, and daily returns in {}. Keep either the monthly '
        'return or the daily returns for each month.',
        'monthly.id', 'one.name', month_label('min(monthly.month_number)'), 'min(other.name)'
    ) }} as message
from spaced as monthly
inner join spaced as daily on monthly.id = daily.id and monthly.month_number = daily.month_number
inner join {{ ref('calendar') }} as calendar on monthly.month_number = calendar.month_number
inner join {{ source('sources') }} as one on monthly.source_key = one.source_key
inner join {{ source('sources') }} as other on daily.source_key = other.source_key
where
    monthly.fullest_month = 1 and daily.dates > 2
    and (
        {{ days('monthly.first_given', 'monthly.last_given') }} > 10
        or (
            monthly.months_given = 1 and monthly.last_date = calendar.month_end
            and calendar.closing_weekend_days > 0
        )
    )
group by monthly.id, one.name
