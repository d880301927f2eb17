-- Whether each series is daily, weekly or monthly, from how many days its fullest month has and how
-- they are spaced.
-- grain: input_table, id

with months as (
    select
        input_table,
        id,
        count(*) as dates,
        count(*) filter (where {{ days('previous_date', 'date') }} <= 4) as daily_steps,
        count(*) filter (where {{ days('previous_date', 'date') }} between 5 and 16) as weekly_steps
    from {{ ref('dated_observations') }}
    group by input_table, id, month_number
),

spacing as (
    select
        input_table,
        id,
        max(dates) as fullest_month,
        sum(dates) - 1 as steps,
        sum(daily_steps) as daily_steps,
        sum(weekly_steps) as weekly_steps
    from months
    group by input_table, id
)

select
    summaries.input_table,
    summaries.id,
    case
        when spacing.fullest_month > 6 then 'daily'
        when spacing.steps > 0 and spacing.daily_steps = spacing.steps then 'daily'
        when spacing.fullest_month > 2 and 2 * spacing.daily_steps > spacing.steps then 'daily'
        when spacing.fullest_month > 2 and 2 * spacing.weekly_steps > spacing.steps then 'weekly'
        else 'monthly'
    end as frequency
from {{ ref('series_summaries') }} as summaries
left join spacing on summaries.input_table = spacing.input_table and summaries.id = spacing.id
