-- Each portfolio's size and concentration at each holdings date.
-- grain: portfolio_id, date
-- kind: result view
-- order: portfolio_id, date desc

-- Look-through changes only a portfolio that holds another, so only those are ranked twice.
with holders as (
    select * from {{ ref('snapshots') }}
    where snapshot_key in (select held.snapshot_key from {{ ref('held_snapshots') }} as held)
),

looked_through as (
    {{ ranked_positions(
        ref('look_through_positions'), ref('security_attributes'), 'holders', ref('combined_ids')
    ) }}
),

{% for name, model in [('reported', ref('reported_holdings')), ('spread', 'looked_through')] %}
{{ name }} as (
    select
        portfolio_id,
        date,
        coalesce(sum(abs(weight)) filter (where size_rank <= 10), 0) as top_10_weight,
        count(*) filter (where instrument <> 'offset') as positions
    from {{ model }}
    where weight is not null
    group by portfolio_id, date
){{ ',' if not loop.last }}
{% endfor %}

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    case
        when not snapshots.is_weighted and snapshots.missing_rate is null
            then snapshots.listed_total
    end as total_market_value,  -- number: Sum of the market values; NULL if only weights were given
    reported.top_10_weight,  -- fraction: The absolute weight of the ten largest positions, before look-through
    case when holders.snapshot_key is null then reported.positions else spread.positions end
        as positions,  -- integer: Number of positions after look-through, excluding cash offsets
    portfolios.name,  -- text: The portfolio's name
    portfolios.benchmark_id,  -- text: The portfolio's benchmark
    coalesce('its total market value is ' || snapshots.total_fault, snapshots.missing_rate)
        as unavailable_reason,  -- text: Why the portfolio has no weights, or no total market value
    case when holders.snapshot_key is null then reported.top_10_weight else spread.top_10_weight end
        as look_through_top_10_weight,  -- fraction: The weight of the ten largest positions, after look-through
    costs.expense_ratio,  -- fraction: The portfolio's own expense ratio, or else the weighted average of the funds that it holds
    costs.expense_coverage  -- fraction: Share of gross weight that is cash or has an expense ratio
from {{ ref('snapshots') }} as snapshots
left join holders on snapshots.snapshot_key = holders.snapshot_key
left join reported
    on snapshots.portfolio_id = reported.portfolio_id and snapshots.date = reported.date
left join spread on snapshots.portfolio_id = spread.portfolio_id and snapshots.date = spread.date
left join {{ ref('portfolios') }} as portfolios on snapshots.portfolio_id = portfolios.portfolio_id
left join {{ ref('portfolio_expenses') }} as costs on snapshots.snapshot_key = costs.snapshot_key
