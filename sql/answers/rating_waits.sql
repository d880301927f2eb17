-- The first month in which the asked fund can have stars for each window, if every series that is running goes on.
-- It waits for its own history, its risk-free series, the end of a suspension, and enough portfolios beside it.
-- grain: months
-- kind: query
-- order: months

with waits as (
    select
        standings.category_key,
        standings.portfolio_key,
        standings.series_key,
        standings.history,
        windows.months,
        funds.fund_id = {{ literal(var('fund_id')) }} as is_asked,
        case
            when standings.history > 0 and standings.risk_free_history > 0 and standings.category_rated
                then windows.months - least(
                    standings.history, standings.risk_free_history, coalesce(standings.months_since_suspension, windows.months)
                )
        end as wait
    from {{ ref('fund_standings') }} as standings
    inner join {{ ref('funds') }} as funds on standings.fund_key = funds.fund_key
    cross join {{ listed(var('rated_windows'), 'months') }} as windows
    where standings.as_of_month = {{ var('month') }}
),

endings as (
    select
        series_key,
        max(last_month) as last_month
    from {{ ref('return_runs') }}
    where last_month < {{ var('month') }}
    group by series_key
),

portfolio_waits as (
    select
        months,
        min(wait) as wait
    from waits
    where
        wait is not null and category_key in (
            select own.category_key from waits as own
            where own.is_asked
        )
    group by months, portfolio_key
),

quorums as (
    select
        months,
        wait
    from portfolio_waits
    qualify row_number() over (partition by months order by wait) = {{ var('rating.min_portfolios') }}
)

select
    waits.months,
    waits.history,
    {{ month_end('endings.last_month') }} as last_return,
    waits.wait is not null and waits.category_key is not null and quorums.wait is null as lacks_peers,
    case
        when waits.wait + quorums.wait is not null then {{ month_end(var('month') ~ ' + greatest(waits.wait, quorums.wait)') }}
    end as first_rated
from waits
left join quorums on waits.months = quorums.months
left join endings on waits.series_key = endings.series_key
where waits.is_asked
