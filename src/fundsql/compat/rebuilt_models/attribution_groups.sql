-- The first level of attribution_groups, as far as a warehouse from before that view has it: the
-- effects, and the weights over the whole span.
select
    effects.portfolio_id,
    effects.scope,
    effects.start_date,
    1 as level,
    split_part(effects.group_name, ' / ', 1) as group_name,
    effects.side,
    max(weights.portfolio_weight) as portfolio_weight,
    max(weights.benchmark_weight) as benchmark_weight,
    cast(null as double) as portfolio_return,
    cast(null as double) as benchmark_return,
    cast(null as double) as portfolio_contribution,
    cast(null as double) as benchmark_contribution,
    sum(case when effects.level = 1 then effects.weighting else 0 end) as weighting,
    sum(effects.selection + case when effects.level = 1 then 0 else effects.weighting end)
        as selection,
    sum(effects.interaction) as interaction,
    cast(0 as double) as currency_effect,
    sum(effects.weighting + effects.selection + effects.interaction) as total_effect
from {{ ref('attribution_effects') }} as effects
left join {{ ref('average_weights') }} as weights
    on
        effects.scope = 'overall'
        and effects.level = 1
        and effects.portfolio_id = weights.portfolio_id
        and effects.level = weights.level
        and effects.group_name = weights.group_name
        and effects.side = weights.side
group by 1, 2, 3, 5, 6
