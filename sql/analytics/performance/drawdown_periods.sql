-- The five largest drawdowns of each series. A drawdown runs from a month-end peak to the first
-- month end at which the series regains that peak.
-- grain: id, peak_date
-- kind: result view
-- show: id, peak_date, trough_date, recovery_date, depth, months_to_trough, months_to_recover
-- order: id, depth_rank

with placed as (
    select
        underwater.*,
        min(log_fall) over (partition by id, peak_month) as deepest
    from {{ ref('underwater_months') }} as underwater
),

drawdowns as (
    select
        id,
        peak_month,
        min(month_number) filter (where log_fall < deepest + 1e-10) as trough_month,
        max(month_number) as last_month,
        bool_and(next_month is not null) as is_regained,
        {{ growth_or_ruin('min(log_fall)') }} - 1 as depth
    from placed
    group by id, peak_month
),

-- A missing month ends a drawdown, although the series goes on after it.
resumed as (
    select
        series.id,
        max(runs.first_month) as last_start
    from {{ ref('unbroken_histories') }} as runs
    inner join {{ ref('series') }} as series on runs.series_key = series.series_key
    where {{ by_as_of('runs.first_month') }}
    group by series.id
),

ranked as (
    select
        drawdowns.*,
        resumed.last_start > drawdowns.last_month as is_cut_short,
        row_number() over (
            partition by drawdowns.id
            order by {{ to_places('drawdowns.depth', 10) }}, drawdowns.peak_month
        ) as place
    from drawdowns
    inner join resumed on drawdowns.id = resumed.id
)

select
    id,  -- text: The id of the fund, index, mix or account
    {{ month_end('peak_month') }} as peak_date,  -- date: Month end of the peak
    {{ month_end('trough_month') }} as trough_date,  -- date: Month end of the trough
    case when is_regained then {{ month_end('last_month + 1') }} end
        as recovery_date,  -- date: The first month end at which the series regained its peak
    depth,  -- fraction: Return from the peak to the trough; negative
    cast(place as integer)
        as depth_rank,  -- integer: Rank among the series' drawdowns; 1 is the largest
    case
        when is_regained then null
        when is_cut_short
            then {{ say(
                'not regained by {}, and cut short there: no return for {}',
                month_label('last_month'), month_label('last_month + 1')
            ) }}
        else {{ say('not regained by {}', month_label('last_month')) }}
    end as unavailable_reason,  -- text: Why there is no recovery date
    trough_month - peak_month as months_to_trough,  -- integer: Months from the peak to the trough
    case when is_regained then last_month + 1 - trough_month end
        as months_to_recover  -- integer: Months from the trough to the recovery
from ranked
where place <= 5
