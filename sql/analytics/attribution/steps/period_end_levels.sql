-- Each series' level on the start date, end date and source holdings date of each holding period,
-- and at each holdings date of a held fund.
-- grain: series_key, date

with dates as (
    select weights_date as date from {{ ref('holding_periods') }}
    union
    select end_date as date from {{ ref('holding_periods') }}
    union
    select holdings_date as date from {{ ref('holding_periods') }}
    union
    select known.holdings_date as date
    from {{ ref('holdings_dates') }} as known
    inner join {{ ref('attribution_members') }} as members on known.portfolio_id = members.member_id
    where not members.is_top_level
)

select
    points.series_key,
    dates.date,
    points.run,
    points.log_level,
    points.wipeouts,
    dates.date > points.valid_to as is_past_end,
    points.valid_from as level_date
from {{ ref('growth_levels') }} as points
inner join dates
    on
        dates.date between points.valid_from
        and case when points.is_dead then {{ doomsday() }} else points.valid_to end
