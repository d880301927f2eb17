-- Each portfolio's attribution span, cut into single periods at the portfolio's own holdings dates,
-- at its benchmark's rebalance dates and at the ends of the display periods. A period runs from the
-- day after its opening weights (weights_date) to its end date.
-- grain: portfolio_id, weights_date

with cuts as (
    select
        portfolio_id,
        first_weights_date as cut,
        true as opens_display
    from {{ ref('analysis_periods') }}
    union all
    select
        portfolio_id,
        holdings_date as cut,
        false as opens_display
    from {{ ref('holdings_dates') }}
    union all
    select
        spans.portfolio_id,
        known.holdings_date as cut,
        false as opens_display
    from {{ ref('analysis_periods') }} as spans
    inner join {{ ref('portfolios') }} as benchmarks on spans.benchmark_id = benchmarks.portfolio_id
    inner join {{ ref('holdings_dates') }} as known on spans.benchmark_id = known.portfolio_id
    inner join {{ ref('calendar') }} as calendar on known.holdings_date = calendar.month_end
    where {{ closes_period('calendar.month_number', 'benchmarks.rebalance') }}
    union all
    select
        spans.portfolio_id,
        known.holdings_date as cut,
        false as opens_display
    from {{ ref('analysis_periods') }} as spans
    inner join {{ ref('holdings_dates') }} as known on spans.benchmark_id = known.portfolio_id
    where known.is_mix
    union all
    select
        spans.portfolio_id,
        calendar.month_end as cut,
        true as opens_display
    from {{ ref('analysis_periods') }} as spans
    inner join {{ ref('calendar') }} as calendar
        on calendar.month_end between spans.first_weights_date and spans.last_day
    where {{ closes_period('calendar.month_number', literal(var('attribution.display'))) }}
),

inside as (
    select
        spans.portfolio_id,
        spans.benchmark_id,
        spans.last_day,
        cuts.cut,
        bool_or(cuts.opens_display) as opens_display
    from cuts
    inner join {{ ref('analysis_periods') }} as spans
        on
            cuts.portfolio_id = spans.portfolio_id
            and cuts.cut >= spans.first_weights_date
            and cuts.cut < spans.last_day
    group by spans.portfolio_id, spans.benchmark_id, spans.last_day, cuts.cut
)

select
    cast(row_number() over (order by portfolio_id, cut) as integer) as period_key,
    portfolio_id,
    benchmark_id,
    cut as weights_date,
    {{ add_days('cut', 1) }} as start_date,
    coalesce(lead(cut) over in_order, last_day) as end_date,
    cast(sum(case when opens_display then 1 else 0 end) over in_order as integer) as display_number
from inside
window in_order as (partition by portfolio_id order by cut)
