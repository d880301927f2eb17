-- The standard attribution table: each group's weights, returns and contributions in the portfolio
-- and the benchmark, and the group's attribution effects. Selection covers every decision made
-- inside the group. At level 1, arithmetic total effects add up to the active return; geometric
-- total effects differ from the active return because of compounding.
-- grain: portfolio_id, scope, start_date, level, group_name, side
-- kind: result view
-- show: portfolio_id, scope, start_date, group_name, weighting, selection, total_effect,
--     portfolio_weight, benchmark_weight, portfolio_return, benchmark_return, currency_effect
-- order: portfolio_id, scope <> 'overall', scope, start_date, side, group_name

with periods as (
    select
        shares.*,
        held.level,
        held.group_name,
        held.is_short,
        held.portfolio_weight,
        held.benchmark_weight,
        held.portfolio_return,
        held.benchmark_return
    from {{ ref('scope_shares') }} as shares
    inner join {{ ref('period_groups') }} as held on shares.period_key = held.period_key
),

held as (
    select
        portfolio_id,
        scope_key,
        {% for role in ['portfolio', 'benchmark'] %}
        {{ mean_weight(role) }} as {{ role }}_weight,
        {{ return_while_held(role) }} as {{ role }}_return,
        {{ linked_contribution(role) }} as {{ role }}_contribution,
        {% endfor %}
        level,
        group_name,
        is_short
    from periods
    group by portfolio_id, scope_key, level, group_name, is_short
),

-- A group's effects count for itself and for every group above it, where they are all selection.
credited as (
    select
        scopes.portfolio_id,
        effects.scope_key,
        tree.ancestor_level as level,
        tree.ancestor_name as group_name,
        effects.is_short,
        case when tree.ancestor_level = tree.level then effects.weighting else 0 end as weighting,
        case when tree.ancestor_level = tree.level then 0 else effects.weighting end
        + effects.selection as selection,
        effects.interaction,
        effects.currency_effect
    from {{ ref('linked_effects') }} as effects
    inner join {{ ref('scopes') }} as scopes on effects.scope_key = scopes.scope_key
    inner join {{ ref('group_ancestors') }} as tree
        on effects.level = tree.level and effects.group_name = tree.group_name
),

effects as (
    select
        portfolio_id,
        scope_key,
        {% for effect in ['weighting', 'selection', 'interaction', 'currency_effect'] %}
        {{ sum_if_all_known(effect) }} as {{ effect }},
        {% endfor %}
        level,
        group_name,
        is_short
    from credited
    group by portfolio_id, scope_key, level, group_name, is_short
)

select
    held.portfolio_id,  -- text: The portfolio
    scopes.scope,  -- text: The kind of period: single (between two holdings dates), display (a calendar period) or overall
    scopes.start_date,  -- date: First day of the period
    held.level,  -- integer: Grouping level; 1 is the first attribute in attribution.group_by
    held.group_name,  -- text: The group, after any parent groups, such as Europe / Energy
    {{ side_name('held.is_short') }} as side,  -- text: The side of the portfolio: long or short
    scopes.end_date,  -- date: Last day of the period
    held.portfolio_weight,  -- fraction: Share of the portfolio's attributed stocks, averaged over the days of the period
    held.benchmark_weight,  -- fraction: Share of the benchmark's attributed stocks, averaged over the days of the period
    held.portfolio_return,  -- fraction: The group's return while in the portfolio; NULL if never
    held.benchmark_return,  -- fraction: The group's return while in the benchmark; NULL if never
    held.portfolio_contribution,  -- fraction: The group's contribution to the portfolio's return
    held.benchmark_contribution,  -- fraction: The group's contribution to the benchmark's return
    effects.weighting,  -- fraction: Allocation effect of over- or underweighting the group
    effects.selection,  -- fraction: Selection effect in the group, including subgroup weighting
    effects.interaction,  -- fraction: Interaction effect; 0 unless the approach is three_factor
    effects.currency_effect,  -- fraction: Currency effect at level 1; 0 unless separated out
    effects.weighting + effects.selection + effects.interaction + effects.currency_effect
        as total_effect  -- fraction: Sum of weighting, selection, interaction and currency_effect
from held
inner join {{ ref('scopes') }} as scopes on held.scope_key = scopes.scope_key
inner join effects
    on
        held.portfolio_id = effects.portfolio_id
        and held.scope_key = effects.scope_key
        and held.level = effects.level
        and held.group_name = effects.group_name
        and held.is_short = effects.is_short
