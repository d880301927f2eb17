-- The factors that turn drifted weights back into shares of the same total: among all lines for
-- formulas 1 to 4, and among the lines that are not excluded for formulas 5 to 10. Both factors
-- divide by a net weight, which fails where the net weight is a small part of the gross weight, as
-- in a market-neutral fund. Nothing is then rescaled, and the unrescaled weights drift as if the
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

-- W is a position's reported weight and g its drift. A gross sum is one of absolute values.
sums as (
    select
        holding_period_key,
        sum(case when drift is not null then source_weight end) as sum_w,
        sum(source_weight * drift) as sum_wg,
        sum(abs(source_weight * drift)) as gross_wg,
        sum(source_weight * coalesce(drift, 1)) as growth,
        sum(case when is_kept then source_weight end) as kept_weight,
        sum(case when is_kept and drift is not null then source_weight end) as kept_sum_w,
        sum(case when is_kept then source_weight * drift end) as kept_sum_wg,
        sum(case when is_kept then abs(source_weight * drift) end) as kept_gross_wg,
        sum(case when is_kept and drift is null then abs(source_weight) else 0 end)
            as kept_gross_without_drift
    from lines
    group by holding_period_key
),

scales as (
    select
        sums.*,
        sum_w is null or {{ has_net_weight('sum_w', 'sum_wg', 'gross_wg') }} as has_net_weight,
        case
            when coalesce(kept_gross_wg, 0) = 0 and coalesce(kept_sum_w, 0) = 0 then 1
            when kept_sum_w * kept_sum_wg > 0 then kept_sum_w / kept_sum_wg
        end as kept_drift_scale
    from sums
)

select
    holding_period_key,
    case when has_net_weight then sum_w / sum_wg when growth > 1e-12 then 1 / growth end
        as drift_scale,
    case when has_net_weight then 1 when growth > 1e-12 then 1 / growth end as still_scale,
    kept_drift_scale,
    case
        when
            kept_weight > 1e-12
            and kept_weight >= {{ least_net }} * (
                kept_gross_without_drift + coalesce(kept_gross_wg, 0) * kept_drift_scale
            ) - 1e-12
            then kept_weight
    end as kept_weight
from scales
