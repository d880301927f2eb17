-- One portfolio over one single period, with the holdings that its weights are inferred from.
-- Portfolios with the same benchmark and dates share the benchmark's rows, so the benchmark is
-- calculated once. has_benchmark is false where the row is used only for contributions.
-- grain: portfolio_id, weights_date, end_date

with needed as (
    select
        members.member_id as portfolio_id,
        periods.weights_date,
        periods.end_date,
        bool_or(members.is_top_level) as is_top_level,
        bool_or(members.has_benchmark) as has_benchmark
    from {{ ref('single_periods') }} as periods
    inner join {{ ref('attribution_members') }} as members
        on periods.portfolio_id = members.portfolio_id
    group by members.member_id, periods.weights_date, periods.end_date
)

select
    cast(row_number() over (
        order by needed.portfolio_id, needed.weights_date, needed.end_date
    ) as integer) as holding_period_key,
    needed.portfolio_id,
    needed.weights_date,
    needed.end_date,
    needed.is_top_level,
    known_dates.snapshot_key,
    known_dates.holdings_date,
    known_dates.source_date,
    attribute_periods.attributes_date,
    case
        when known_dates.holdings_date < needed.weights_date then 'forward'
        when known_dates.holdings_date > needed.weights_date then 'backward'
        else 'actual'
    end as inference,
    needed.has_benchmark
from needed
inner join {{ ref('holdings_dates') }} as known_dates
    on
        needed.portfolio_id = known_dates.portfolio_id
        and {{ in_force('known_dates', 'needed.weights_date') }}
inner join {{ ref('attribute_periods') }} as attribute_periods
    on {{ in_force('attribute_periods', 'needed.weights_date') }}
