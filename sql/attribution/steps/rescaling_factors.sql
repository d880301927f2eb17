-- The factors that turn drifted weights back into shares of the same total: among all lines for
-- formulas 1 to 4, and among the kept lines for formulas 5 to 10.
-- Both divide by a net weight, which fails where that is a small part of the gross, as in a
-- market-neutral fund. Nothing is then rescaled, and the weights as they stand drift as if the
-- lines without a return earned 0.
-- grain: holding_period_key

{% set least_net = literal(var('attribution.min_net_share')) %}

with lines as (
    select
        positions.*,
        {{ is_kept('positions', 'attributable') }} as is_kept
    from {{ ref('period_positions') }} as positions
    left join {{ ref('attributable_periods') }} as attributable
        on positions.held_period_key = attributable.holding_period_key
),

sums as (
    select
        holding_period_key,
        sum(case when drift is not null then source_weight end) as moving,
        sum(source_weight * drift) as moved,
        sum(source_weight * coalesce(drift, 1)) as worth,
        sum(abs(source_weight * drift)) as moved_gross,
        sum(case when is_kept then source_weight end) as kept,
        sum(case when is_kept and drift is null then abs(source_weight) else 0 end)
            as kept_still_gross,
        sum(case when is_kept and drift is not null then source_weight end) as kept_moving,
        sum(case when is_kept then source_weight * drift end) as kept_moved,
        sum(case when is_kept then abs(source_weight * drift) end) as kept_moved_gross
    from lines
    group by holding_period_key
),

scales as (
    select
        sums.*,
        moving is null
        or (moving * moved > 0 and abs(moved) >= {{ least_net }} * moved_gross - 1e-12)
            as has_net_weight,
        case
            when coalesce(kept_moved_gross, 0) = 0 and coalesce(kept_moving, 0) = 0 then 1
            when kept_moving * kept_moved > 0 then kept_moving / kept_moved
        end as kept_drift_scale
    from sums
)

select
    holding_period_key,
    case when has_net_weight then moving / moved when worth > 1e-12 then 1 / worth end
        as drift_scale,
    case when has_net_weight then 1 when worth > 1e-12 then 1 / worth end as still_scale,
    kept_drift_scale,
    case
        when
            kept > 1e-12
            and kept >= {{ least_net }} * (
                kept_still_gross + coalesce(kept_moved_gross, 0) * kept_drift_scale
            ) - 1e-12
            then kept
    end as kept_weight
from scales
