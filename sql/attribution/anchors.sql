-- The dates at which each portfolio's weights are known: its holdings dates, and an aggregate's rebalance dates,
-- when it returns to its latest given weights.
-- Holdings on a month's last trading day count as its end, unless daily data shows that trading went on.
-- grain: portfolio_id, anchor_date

with last_trades as (
    select
        months.month_number,
        max(months.closing_date) as closing_date
    from {{ ref('observed_months') }} as months
    inner join {{ ref('attributed_series') }} as series on months.id = series.id and months.input_table = series.daily_table
    group by months.month_number
),

reported as (
    select
        snapshots.portfolio_id,
        snapshots.snapshot_key,
        snapshots.date as source_date,
        snapshots.valid_until,
        case
            when
                {{ days('snapshots.date', 'calendar.month_end') }} <= calendar.closing_days
                and snapshots.valid_until > calendar.month_end
                and coalesce(last_trades.closing_date <= snapshots.date, true)
                then calendar.month_end
            else snapshots.date
        end as anchor_date
    from {{ ref('snapshots') }} as snapshots
    inner join {{ ref('calendar') }} as calendar on last_day(snapshots.date) = calendar.month_end
    left join last_trades on calendar.month_number = last_trades.month_number
    where snapshots.portfolio_id in (select members.member_id from {{ ref('attributed_portfolios') }} as members)
),

known as (
    select
        portfolio_id,
        snapshot_key,
        source_date,
        anchor_date
    from reported
    union all
    select
        reported.portfolio_id,
        reported.snapshot_key,
        calendar.month_end as source_date,
        calendar.month_end as anchor_date
    from reported
    inner join {{ ref('portfolios') }} as portfolios on reported.portfolio_id = portfolios.portfolio_id
    inner join {{ ref('calendar') }} as calendar
        on
            reported.anchor_date < calendar.month_end
            and reported.valid_until > calendar.month_end
            and {{ closes_period('calendar.month_number', 'portfolios.rebalance') }}
    where
        portfolios.rebalance <> 'none'
        and calendar.month_end <= (select max(reach.last_day) from {{ ref('series_reach') }} as reach)
)

select
    known.*,
    {% if var('attribution.infer') == 'forward' %}
    -- An anchor serves the dates from it to the next. The first also serves those before it.
    {{ validity('anchor_date', 'portfolio_id') }}
    {% else %}
    -- An anchor serves the dates after the one before it, up to itself. The last also serves those after it.
    coalesce({{ add_days('lag(anchor_date) over (partition by portfolio_id order by anchor_date)', 1) }}, {{ dawn() }})
        as valid_from,
    case
        when lead(anchor_date) over (partition by portfolio_id order by anchor_date) is null then {{ doomsday() }}
        else {{ add_days('anchor_date', 1) }}
    end as valid_until
    {% endif %}
from known
