-- The period that was asked for, or what is wrong with it. Without a last day, the period ends with
-- the rating month. Without a first day, start_date is NULL.
-- grain: end_date
-- kind: query

with asked as (
    select
        {{ date_argument('from_date') }} as start_date,
        {{ date_argument('to_date') }} as given_end_date,
        {{ month_end('last_month') }} as run_date
    from {{ ref('rating_span') }}
),

judged as (
    select
        start_date,
        coalesce(given_end_date, run_date) as end_date,
        run_date,
        case
            when start_date is null and {{ argument('from_date') }} is not null
                then {{ say("'{}' is not a date such as 2020-02-20", argument('from_date')) }}
            when given_end_date is null and {{ argument('to_date') }} is not null
                then {{ say("'{}' is not a date such as 2020-03-23", argument('to_date')) }}
            when
                least(start_date, given_end_date) < date '1800-01-01'
                or greatest(start_date, given_end_date) > date '2199-12-31'
                then 'the dates must be between the years 1800 and 2199'
            when start_date > coalesce(given_end_date, run_date)
                then {{ say(
                    'the period starts on {}, which is after its end on {}',
                    'start_date', 'coalesce(given_end_date, run_date)'
                ) }}
            when given_end_date > run_date and {{ literal(var('as_of')) }} is not null
                then {{ say('the run was made as of {}, and uses no later returns', 'run_date') }}
        end as fault
    from asked
)

select
    case when fault is null then start_date end as start_date,
    case when fault is null then end_date else run_date end as end_date,
    fault
from judged
