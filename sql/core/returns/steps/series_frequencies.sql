-- Whether each series is daily, weekly or monthly, from how many days its fullest month has and how
-- those days are spaced.
-- grain: input_table, id

with months as (
    select
        summary_key,
        max(dates) as fullest_month
    from {{ ref('dated_months') }}
    group by summary_key
),

spacing as (
    select
        summary_key,
        sum(dates) - 1 as steps,
        sum(case when spacing = 4 then dates else 0 end) as daily_steps,
        sum(case when spacing = 16 then dates else 0 end) as weekly_steps
    from {{ ref('row_spacing') }}
    group by summary_key
)

select
    summaries.input_table,
    summaries.id,
    summaries.summary_key,
    case
        when months.fullest_month > 6 then 'daily'
        when spacing.steps > 0 and spacing.daily_steps = spacing.steps then 'daily'
        when months.fullest_month > 2 and 2 * spacing.daily_steps > spacing.steps then 'daily'
        when months.fullest_month > 2 and 2 * spacing.weekly_steps > spacing.steps then 'weekly'
        else 'monthly'
    end as frequency
from {{ ref('series_summaries') }} as summaries
left join months on summaries.summary_key = months.summary_key
left join spacing on summaries.summary_key = spacing.summary_key
