-- Attribution effects by group, for each period. The scope column says which kind of period a row
-- covers: a single period (between holdings dates), a display period (a month, quarter or year, as
-- set by attribution.display) or the overall span.
-- grain: portfolio_id, scope, start_date, level, group_name, side
-- kind: result view
-- show: portfolio_id, scope, start_date, group_name, side, weighting, selection, currency_effect
-- order: portfolio_id, scope <> 'overall', scope, start_date, group_name, side

select
    scopes.portfolio_id,  -- text: The portfolio
    scopes.scope,  -- text: The kind of period: single (between two holdings dates), display (a calendar period) or overall
    scopes.start_date,  -- date: First day of the period
    effects.level,  -- integer: Grouping level; 1 is the first attribute in attribution.group_by
    effects.group_name,  -- text: The group, after any parent groups, such as Europe / Energy
    {{ side_name('effects.is_short') }} as side,  -- text: The side of the portfolio: long or short
    scopes.end_date,  -- date: Last day of the period
    effects.weighting,  -- fraction: Allocation effect of over- or underweighting the group
    effects.selection,  -- fraction: Security selection effect; 0 except at the deepest level
    effects.interaction,  -- fraction: Interaction effect; 0 unless the approach is three_factor
    effects.currency_effect  -- fraction: Currency effect at level 1; 0 unless separated out
from {{ ref('linked_effects') }} as effects
inner join {{ ref('scopes') }} as scopes on effects.scope_key = scopes.scope_key
