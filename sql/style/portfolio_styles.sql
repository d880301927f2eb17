-- Each portfolio's style box, by side, at every holdings date.
-- grain: portfolio_id, date, side
-- kind: result
-- show: portfolio_id, date, side, style_box, size_score, value_growth_score, coverage
-- order: portfolio_id, date desc, side

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('centres.is_short') }} as side,  -- text: long or short
    centres.size_score,  -- number: Weighted mean of the raw scores
    centres.value_growth_score,  -- number: Weighted mean of the raw scores; blend from 125 to 175
    {{ portfolio_style_box('centres.size_score', 'centres.value_growth_score') }}
        as style_box,  -- text: Large Value to Small Growth
    centres.coverage,  -- fraction: Share of the side's stock weight that had both scores
    case
        when centres.scored_weight is null then 'none of its stocks has both scores'
    end as unavailable_reason  -- text: Why there is no style box
from {{ ref('style_centres') }} as centres
inner join {{ ref('snapshots') }} as snapshots on centres.snapshot_key = snapshots.snapshot_key
