-- Each portfolio's style box, for its long and its short stocks separately, at every holdings date.
-- grain: portfolio_id, date, side
-- kind: result
-- show: portfolio_id, date, side, style_box, size_score, value_growth_score, coverage
-- order: portfolio_id, date desc, side

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('centroids.is_short') }}
        as side,  -- text: The side of the portfolio: long or short
    centroids.size_score,  -- number: Weighted mean of the stocks' raw size scores
    centroids.value_growth_score,  -- number: Weighted mean of the stocks' value-growth scores: by default under 125 is value, and over 175 is growth
    {{ portfolio_style_box('centroids.size_score', 'centroids.value_growth_score') }}
        as style_box,  -- text: The portfolio's style box, from Large Value to Small Growth
    centroids.coverage,  -- fraction: Share of the side's stock weight with size and style scores
    case
        when centroids.scored_weight is null then 'none of its stocks has both scores'
    end as unavailable_reason  -- text: Why there is no style box
from {{ ref('centroids') }} as centroids
inner join {{ ref('snapshots') }} as snapshots on centroids.snapshot_key = snapshots.snapshot_key
