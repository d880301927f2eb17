-- The dates at which each portfolio's weights are known: its holdings dates, and an aggregate's
-- rebalance dates, when the aggregate returns to its latest given weights. Holdings on a month's
-- last trading day count as month-end holdings, unless most of the securities held have daily data
-- after that day.
-- grain: portfolio_id, holdings_date

with dated as (
    select
        snapshots.portfolio_id,
        snapshots.snapshot_key,
        snapshots.date,
        snapshots.valid_until,
        calendar.month_number,
        calendar.month_end,
        {{ days('snapshots.date', 'calendar.month_end') }} between 1 and calendar.closing_days
        and snapshots.valid_until > calendar.month_end as may_close_month
    from {{ ref('snapshots') }} as snapshots
    inner join {{ ref('calendar') }} as calendar on last_day(snapshots.date) = calendar.month_end
    where
        not snapshots.is_mix
        and snapshots.portfolio_id in (
            select members.member_id from {{ ref('attribution_members') }} as members
        )
),

traded_on as (
    select dated.snapshot_key
    from dated
    inner join {{ ref('reported_positions') }} as positions
        on dated.snapshot_key = positions.snapshot_key
    inner join {{ ref('security_series') }} as held
        on positions.description_key = held.description_key
    inner join {{ ref('attributed_series') }} as series on held.series_key = series.series_key
    left join {{ ref('observed_months') }} as months
        on
            series.id = months.id
            and series.daily_table = months.input_table
            and dated.month_number = months.month_number
    where dated.may_close_month
    group by dated.snapshot_key
    having 2 * count(*) filter (where months.closing_date > dated.date) > count(*)
),

reported as (
    select
        dated.portfolio_id,
        dated.snapshot_key,
        dated.date as source_date,
        dated.valid_until,
        case
            when dated.may_close_month and traded_on.snapshot_key is null then dated.month_end
            else dated.date
        end
            as holdings_date
    from dated
    left join traded_on on dated.snapshot_key = traded_on.snapshot_key
),

known as (
    select
        portfolio_id,
        snapshot_key,
        source_date,
        holdings_date
    from reported
    union all
    select
        reported.portfolio_id,
        reported.snapshot_key,
        calendar.month_end as source_date,
        calendar.month_end as holdings_date
    from reported
    inner join {{ ref('portfolios') }} as portfolios
        on reported.portfolio_id = portfolios.portfolio_id
    inner join {{ ref('calendar') }} as calendar
        on
            reported.holdings_date < calendar.month_end
            and reported.valid_until > calendar.month_end
            and {{ closes_period('calendar.month_number', 'portfolios.rebalance') }}
    where
        portfolios.rebalance <> 'none'
        and calendar.month_end <= (
            select max(reach.last_day) from {{ ref('series_coverage') }} as reach
        )
)

select
    known.*,
    false as is_mix,
    {% if var('attribution.infer') == 'forward' %}
    -- A holdings date is used from that day until the next holdings date. The first is also used
    -- for earlier days.
    {{ validity('holdings_date', 'portfolio_id') }}
    {% else %}
    -- A holdings date is used for the days since the previous one, up to its own date. The last is
    -- also used for later days.
    coalesce({{ add_days('lag(holdings_date) over in_order', 1) }}, {{ dawn() }}) as valid_from,
    case
        when lead(holdings_date) over in_order is null then {{ doomsday() }}
        else {{ add_days('holdings_date', 1) }}
    end as valid_until
    {% endif %}
from known
{% if var('attribution.infer') == 'backward' %}
window in_order as (partition by portfolio_id order by holdings_date)
{% endif %}
union all
-- What a mix holds between two of its dates is known, so it is never inferred backward.
select
    portfolio_id,
    snapshot_key,
    holdings_date as source_date,
    holdings_date,
    true as is_mix,
    {{ validity('holdings_date', 'portfolio_id') }}
from {{ ref('mix_rebalances') }}
