-- The span over which each portfolio is attributed. The span runs from the date of the opening
-- weights, which is the day before its first day, to its last day. By default it starts at the
-- first holdings date, or when returns begin if that is later. It ends on the last day on which
-- half of the securities last held have returns, in both the portfolio and its benchmark. A mix
-- with undated weights starts once all its stock funds have holdings.
-- grain: portfolio_id

with overall_reach as (
    select
        min(first_day) as first_day,
        max(last_day) as last_day
    from {{ ref('series_coverage') }}
    where series_key in (select held.series_key from {{ ref('security_series') }} as held)
),

endings as (
    select
        members.portfolio_id,
        members.role,
        reach.last_day,
        count(*) as lines
    from {{ ref('attribution_members') }} as members
    inner join {{ ref('snapshots') }} as snapshots
        on members.member_id = snapshots.portfolio_id and snapshots.valid_until = {{ doomsday() }}
    inner join {{ ref('attribution_members') }} as holders
        on
            members.portfolio_id = holders.portfolio_id
            and members.role = holders.role
            and holders.is_top_level
    inner join {{ ref('snapshots') }} as latest
        on holders.member_id = latest.portfolio_id and latest.valid_until = {{ doomsday() }}
    inner join {{ ref('reported_positions') }} as positions
        on snapshots.snapshot_key = positions.snapshot_key
    inner join {{ ref('security_series') }} as held
        on positions.description_key = held.description_key
    inner join {{ ref('series_coverage') }} as reach on held.series_key = reach.series_key
    -- A fund that was sold long ago does not end the span of its holder.
    where
        positions.asset_class = 'stock' and (members.is_top_level or reach.last_day >= latest.date)
    group by members.portfolio_id, members.role, reach.last_day
),

reached as (
    select
        portfolio_id,
        role,
        last_day,
        2 * sum(lines) over (partition by portfolio_id, role order by last_day desc)
        >= sum(lines) over (partition by portfolio_id, role) as is_reached_by_half
    from endings
),

ends as (
    select
        portfolio_id,
        least(
            max(last_day) filter (where role = 'portfolio'),
            max(last_day) filter (where role = 'benchmark')
        ) as last_day
    from reached
    where is_reached_by_half
    group by portfolio_id
),

first_dates as (
    select
        portfolio_id,
        min(holdings_date) as holdings_date
    from {{ ref('holdings_dates') }}
    group by portfolio_id
),

beginnings as (
    select
        candidates.portfolio_id,
        max(candidates.holdings_date) as holdings_date
    from (
        select * from first_dates
        union all
        select
            parts.mix_id as portfolio_id,
            last_day(first_dates.holdings_date) as holdings_date
        from {{ ref('mix_leaves') }} as parts
        inner join first_dates on parts.portfolio_id = first_dates.portfolio_id
        where
            not parts.is_dated
            and parts.portfolio_id in (
                select snapshots.portfolio_id
                from {{ ref('reported_positions') }} as positions
                inner join {{ ref('snapshots') }} as snapshots
                    on positions.snapshot_key = snapshots.snapshot_key
                where positions.asset_class = 'stock' or positions.held_portfolio_id is not null
            )
    ) as candidates
    group by candidates.portfolio_id
)

select
    portfolios.portfolio_id,
    portfolios.benchmark_id,
    {% if var('attribution.start') %}
    {{ add_days(literal(var('attribution.start')), -1) }} as first_weights_date,
    {% else %}
    greatest(beginnings.holdings_date, overall_reach.first_day) as first_weights_date,
    {% endif %}
    coalesce({{ literal(var('attribution.end')) }}, ends.last_day, overall_reach.last_day)
        as last_day,
    overall_reach.first_day as first_return_day,
    overall_reach.last_day as last_return_day
from {{ ref('portfolios') }} as portfolios
inner join beginnings on portfolios.portfolio_id = beginnings.portfolio_id
cross join overall_reach
left join ends on portfolios.portfolio_id = ends.portfolio_id
where
    portfolios.portfolio_id in (
        select members.portfolio_id from {{ ref('attribution_members') }} as members
    )
