-- Valuation, growth, profitability and bond statistics, by side and never netted.
-- A side has a row for each statistic that some of its weight is eligible for.
-- grain: portfolio_id, date, side, statistic
-- kind: result view
-- show: portfolio_id, date, side, statistic, value, coverage
-- order: portfolio_id, date desc, side, coverage = 0, statistic

with unpivoted as (
    select
        {{ blank('integer') }} as snapshot_key,
        {{ blank('boolean') }} as is_short,
        {{ blank('varchar') }} as statistic,
        {{ blank('double') }} as figure,
        {{ blank('double') }} as coverage
    where false
    {% call(name, eligible, top, bottom, finish) each_statistic() %}
    union all
    select
        snapshot_key,
        is_short,
        '{{ name }}' as statistic,
        {{ name }}_value as figure,
        coalesce({{ name }}_covered, 0) / {{ name }}_eligible as coverage
    from {{ ref('statistic_sums') }}
    where {{ name }}_eligible > 0
    {% endcall %}
)

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    {{ side_name('unpivoted.is_short') }} as side,  -- text: long or short
    unpivoted.statistic,  -- text: Named for its attribute, such as pe; maturity is in years
    unpivoted.figure as value,  -- number: In the attribute's unit; a flag gives the share that has it
    unpivoted.coverage,  -- fraction: Share of the eligible weight that had the figure
    case
        when unpivoted.figure is null and unpivoted.statistic like '%growth'
            then 'no holding has both this growth rate and its price ratio'
        when unpivoted.figure is null then 'no holding has this figure'
    end as unavailable_reason  -- text: Why there is no value
from unpivoted
inner join {{ ref('snapshots') }} as snapshots on unpivoted.snapshot_key = snapshots.snapshot_key
