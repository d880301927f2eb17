-- Each group's average weight among the attributed stocks. The periods that are included in the
-- attribution count in proportion to their length in days (formulas 11 and 12 of the attribution
-- weighting paper).
-- grain: portfolio_id, level, group_name, side
-- kind: result
-- order: portfolio_id, group_name, side

with periods as (
    select
        period_key,
        portfolio_id,
        {{ days('weights_date', 'end_date') }}
        / cast(
            sum({{ days('weights_date', 'end_date') }}) over (partition by portfolio_id) as double
        ) as share_of_days
    from {{ ref('period_returns') }}
    where excluded_reason is null
)

select
    periods.portfolio_id,  -- text: The portfolio
    held.level,  -- integer: Grouping level; 1 is the first attribute in attribution.group_by
    held.group_name,  -- text: The group, after any parent groups, such as Europe / Energy
    {{ side_name('held.is_short') }} as side,  -- text: The side of the portfolio: long or short
    sum(periods.share_of_days * held.portfolio_weight)
        as portfolio_weight,  -- fraction: The group's average weight in the portfolio, counting 0 when it is not held
    sum(periods.share_of_days * held.benchmark_weight)
        as benchmark_weight  -- fraction: The group's average weight in the benchmark, counting 0 when it is not held
from periods
inner join {{ ref('period_groups') }} as held on periods.period_key = held.period_key
group by periods.portfolio_id, held.level, held.group_name, held.is_short
