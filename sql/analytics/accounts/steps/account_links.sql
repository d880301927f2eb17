-- Each account with the series whose returns it earns, if any, and its benchmark. The benchmark is
-- the account's own, or else the first --index. An account uses one continuous run of the series'
-- returns: a plan uses the run in which the plan opens, and a net assets account uses the latest
-- run that its values reach. A run begins at the end of the month before its first return.
-- grain: account_key
-- columns: account_key integer, account_id text, name text, kind text, series_id text,
--     opening_date date, unit text, shares_months boolean, series_key integer,
--     opening_month integer, last_month integer, benchmark_id text, benchmark_key integer

select
    accounts.account_key,
    accounts.account_id,
    accounts.name,
    accounts.kind,
    accounts.series_id,
    accounts.opening_date,
    accounts.unit,
    accounts.shares_months,
    followed.series_key,
    runs.first_month - 1 as opening_month,
    runs.last_month,
    benchmarks.id as benchmark_id,
    benchmarks.series_key as benchmark_key
from {{ ref('account_list') }} as accounts
left join {{ ref('series') }} as followed
    on accounts.series_id = followed.id and accounts.kind <> 'statement'
left join {{ ref('calendar') }} as calendar
    on {{ month_of('accounts.opening_date') }} = calendar.month_number
left join {{ ref('unbroken_histories') }} as runs
    on
        followed.series_key = runs.series_key
        and calendar.month_number <= runs.last_month
        and runs.first_month <= case
            when accounts.kind = 'net assets'
                then least({{ month_of('accounts.last_value_date') }}, {{ last_month_asked() }})
            when {{ closes_month('accounts.opening_date') }} then calendar.month_number + 1
            else calendar.month_number
        end
left join {{ ref('series') }} as benchmarks
    on
        coalesce(accounts.benchmark_id, {{ literal(var('index') | first | default(none)) }})
        = benchmarks.id
qualify row_number() over (partition by accounts.account_key order by runs.first_month desc) = 1
