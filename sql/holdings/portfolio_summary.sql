-- Each portfolio's size and concentration at each holdings date.
-- grain: portfolio_id, date
-- kind: result view
-- order: portfolio_id, date desc

with concentration as (
    select
        portfolio_id,
        date,
        coalesce(sum(abs(weight)) filter (where size_rank <= 10), 0) as top_10_weight,
        count(size_rank) as positions
    from {{ ref('holding_weights') }}
    group by portfolio_id, date
)

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    case
        when not snapshots.is_weighted then snapshots.listed_total
    end as total_market_value,  -- number: Sum of the market values; NULL if only weights were given
    concentration.top_10_weight,  -- fraction: Absolute weight of the ten largest positions
    concentration.positions,  -- integer: Positions after look-through, offsets aside
    portfolios.name,  -- text: Its name
    portfolios.benchmark_id,  -- text: Its benchmark
    case
        when snapshots.total is null then 'its total market value is zero or less'
    end as unavailable_reason  -- text: Why it has no percentages
from {{ ref('snapshots') }} as snapshots
left join concentration
    on snapshots.portfolio_id = concentration.portfolio_id and snapshots.date = concentration.date
left join {{ ref('portfolios') }} as portfolios on snapshots.portfolio_id = portfolios.portfolio_id
