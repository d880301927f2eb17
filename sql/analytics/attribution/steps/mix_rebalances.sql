-- The month ends at which each mix is at its target weights, consistent with its returns: when the
-- weights are set, at each rebalancing, and at the start of a continuous run of returns. Undated
-- weights also rebalance before their holdings date. A mix with no such month end uses that
-- holdings date.
-- grain: portfolio_id, holdings_date

with standing as (
    select
        snapshots.portfolio_id,
        snapshots.snapshot_key,
        snapshots.date,
        placed.from_month,
        placed.to_month,
        placed.rebalance,
        series.series_key
    from {{ ref('mix_snapshots') }} as placed
    inner join {{ ref('series') }} as series on placed.mix_id = series.id
    inner join {{ ref('snapshots') }} as snapshots
        on placed.mix_id = snapshots.portfolio_id and placed.date = snapshots.date
    where
        placed.mix_id in (select members.member_id from {{ ref('attribution_members') }} as members)
),

reach as (
    select
        min(first_day) as first_day,
        max(last_day) as last_day
    from {{ ref('series_coverage') }}
),

resets as (
    select
        standing.portfolio_id,
        standing.snapshot_key,
        calendar.month_end as holdings_date
    from standing
    inner join {{ ref('calendar') }} as calendar
        on calendar.month_number + 1 between standing.from_month and standing.to_month
    cross join reach
    left join {{ ref('unbroken_histories') }} as runs
        on standing.series_key = runs.series_key and calendar.month_number + 1 = runs.first_month
    where
        calendar.month_number + 1 in (standing.from_month, runs.first_month)
        or (
            {{ closes_period('calendar.month_number', 'standing.rebalance') }}
            and calendar.month_end between reach.first_day and reach.last_day
        )
)

select * from resets
union all
select
    portfolio_id,
    snapshot_key,
    last_day(date) as holdings_date
from standing
where portfolio_id not in (select resets.portfolio_id from resets)
