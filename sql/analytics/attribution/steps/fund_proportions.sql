-- Each held fund's proportion in a fund of funds or an aggregate, at any depth: the product of the
-- inferred weights along each path to the held fund. Long and short stakes are kept separate.
-- grain: holding_period_key, held_period_key, direction

{% set same_fund -%}
paths.holding_period_key, stakes.held_period_key, paths.direction * stakes.direction
{%- endset %}

with recursive stakes as (
    select
        lines.holding_period_key,
        lines.held_period_key,
        periods.is_top_level,
        case when lines.is_short then -1 else 1 end as direction,
        lines.weight,
        lines.rescaled_weight
    from {{ ref('inferred_weights') }} as lines
    inner join {{ ref('holding_periods') }} as periods
        on lines.holding_period_key = periods.holding_period_key
    where
        lines.held_period_key in (
            select held.holding_period_key from {{ ref('rescaling_factors') }} as held
        )
),

paths (holding_period_key, held_period_key, depth, direction, weight, rescaled_weight) as (
    select
        holding_period_key,
        held_period_key,
        1 as depth,
        direction,
        weight,
        rescaled_weight
    from stakes
    where is_top_level
    union all
    -- One level of funds deeper. merged() adds up paths that meet, so that rows do not multiply.
    select {{ merging() }}
        paths.holding_period_key,
        stakes.held_period_key,
        paths.depth + 1 as depth,
        paths.direction * stakes.direction as direction,
        {{ merged('sum', 'paths.weight * stakes.weight', same_fund) }} as weight,
        {{ merged('sum', 'paths.rescaled_weight * stakes.rescaled_weight', same_fund) }}
            as rescaled_weight
    from paths
    inner join stakes on paths.held_period_key = stakes.holding_period_key
    where paths.depth < {{ var('max_depth') }}
)

select
    holding_period_key,
    held_period_key,
    direction,
    sum(weight) as weight,
    sum(rescaled_weight) as rescaled_weight
from paths
group by holding_period_key, held_period_key, direction
