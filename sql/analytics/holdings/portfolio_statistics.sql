-- Valuation, growth, profitability and bond statistics, given separately for the long and the short
-- side and never netted. A side has a row for each statistic that applies to at least one holding
-- on that side.
-- grain: portfolio_id, date, side, statistic
-- kind: result view
-- show: portfolio_id, date, side, statistic, value, coverage
-- order: portfolio_id, date desc, side, coverage = 0, statistic

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('figures.is_short') }} as side,  -- text: The side of the portfolio: long or short
    figures.statistic,  -- text: Name of the statistic, such as pe; maturity is in years
    figures.figure
        as value,  -- number: The statistic's value; for a flag such as illiquid, the weight flagged
    coalesce(figures.covered_weight, 0) / figures.eligible_weight
        as coverage,  -- fraction: Share of the eligible holdings, by weight, that have the figure
    case
        when figures.figure is null and figures.statistic like '%growth'
            then 'no holding has both this growth rate and its price ratio'
        when figures.figure is null then 'no holding has this figure'
    end as unavailable_reason  -- text: Why there is no value
from {{ ref('statistic_values') }} as figures
inner join {{ ref('snapshots') }} as snapshots on figures.snapshot_key = snapshots.snapshot_key
where figures.eligible_weight > 0
