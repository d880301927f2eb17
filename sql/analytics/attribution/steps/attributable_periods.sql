-- The holding periods that contain a stock that can be attributed, whether held directly or through
-- funds. A held fund without such a stock is left out of the attribution.
-- grain: holding_period_key

with recursive links as (
    select distinct
        holding_period_key,
        held_period_key
    from {{ ref('period_positions') }}
    where held_period_key is not null and excluded_reason is null
),

attributable (holding_period_key, depth) as (
    select distinct
        holding_period_key,
        0 as depth
    from {{ ref('period_positions') }}
    where held_period_key is null and excluded_reason is null and source_weight <> 0
    union all
    select {{ merging() }}
        links.holding_period_key,
        attributable.depth + 1 as depth
    from attributable
    inner join links on attributable.holding_period_key = links.held_period_key
    where attributable.depth < {{ var('max_depth') }}
)

select distinct holding_period_key from attributable
