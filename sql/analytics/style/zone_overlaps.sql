-- How much the ownership zones of two portfolios' long stocks overlap. Each portfolio is compared
-- with its benchmark, and the portfolios in style.overlaps are compared with each other.
-- grain: portfolio_id, other_id, date
-- kind: result
-- show: portfolio_id, other_id, date, share_of_zone, share_of_other, unavailable_reason

with compared as (
    select
        pairs.snapshot_key,
        pairs.other_key,
        zone.area,
        other.area as other_area,
        case
            when shared.shared_area is not null
                then least(shared.shared_area, zone.area, other.area)
        end as shared_area
    from {{ ref('zone_pairs') }} as pairs
    left join {{ ref('zone_shapes') }} as zone
        on pairs.snapshot_key = zone.snapshot_key and not zone.is_short
    left join {{ ref('zone_shapes') }} as other
        on pairs.other_key = other.snapshot_key and not other.is_short
    left join {{ ref('zone_intersections') }} as shared
        on pairs.snapshot_key = shared.snapshot_key and pairs.other_key = shared.other_key
)

select
    one.portfolio_id,  -- text: The portfolio
    other.portfolio_id as other_id,  -- text: The other portfolio in the comparison
    one.date,  -- date: The portfolio's holdings date
    compared.shared_area,  -- number: Area inside both ownership zones, before any clipping
    {{ safe_divide('compared.shared_area', 'compared.area') }}
        as share_of_zone,  -- fraction: Shared area as a share of the portfolio's zone
    {{ safe_divide('compared.shared_area', 'compared.other_area') }}
        as share_of_other,  -- fraction: Shared area as a share of the other portfolio's zone
    other.date as other_date,  -- date: The other portfolio's holdings date
    case
        when compared.area is null then 'the portfolio has no zone'
        when compared.other_area is null then 'the other has no zone'
        when compared.area * compared.other_area = 0 then 'a point or a segment has no area'
    end as unavailable_reason  -- text: Why share_of_zone or share_of_other is missing
from compared
inner join {{ ref('snapshots') }} as one on compared.snapshot_key = one.snapshot_key
inner join {{ ref('snapshots') }} as other on compared.other_key = other.snapshot_key
