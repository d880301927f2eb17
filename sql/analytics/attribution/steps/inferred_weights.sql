-- Each position's weight, inferred to the day before the period starts. W is the position's
-- reported weight, and g is its drift (see period_positions). The unrescaled weight (formulas 1 to
-- 4) is W g * sum(W) / sum(W g), with both sums over the positions that have a drift; the other
-- positions keep their W. The rescaled weight (formulas 5 to 10) is the same calculation among the
-- positions that are not excluded, divided by their total weight. A held fund's weight is inferred
-- here like any other, and so is the weight of each position inside the fund.
-- grain: holding_period_key, attributes_key, is_short, part
-- kind: view

select
    lines.*,
    lines.source_weight * case
        when lines.drift is null then scales.still_scale
        else lines.drift * scales.drift_scale
    end as weight,
    case
        when {{ is_kept('lines', 'attributable') }}
            then
                lines.source_weight
                * case
                    when lines.drift is null then 1
                    else lines.drift * scales.kept_drift_scale
                end
                / scales.kept_weight
    end as rescaled_weight
from {{ ref('period_positions') }} as lines
inner join {{ ref('rescaling_factors') }} as scales
    on lines.holding_period_key = scales.holding_period_key
left join {{ ref('attributable_periods') }} as attributable
    on lines.held_period_key = attributable.holding_period_key
