-- Each ownership zone's center, moments and cutoff. The cutoff is the smallest distance within
-- which the requested share of weight lies (equations 9 and 11 to 14). If the stocks all lie on a
-- line, distance is the squared projection on that line, divided by its variance.
-- grain: snapshot_key, is_short

with standardised as (
    select
        points.snapshot_key,
        points.is_short,
        points.weight,
        moments.is_flat,
        moments.rho,
        points.offset_x / nullif(moments.sigma_x, 0) as u,
        points.offset_y / nullif(moments.sigma_y, 0) as v,
        (
            points.offset_x * moments.sigma_x
            + coalesce(moments.rho, 1) * points.offset_y * moments.sigma_y
        ) / nullif(moments.sigma_x * moments.sigma_x + moments.sigma_y * moments.sigma_y, 0)
            as projection
    from {{ ref('zone_stocks') }} as points
    inner join {{ ref('zone_moments') }} as moments
        on points.snapshot_key = moments.snapshot_key and points.is_short = moments.is_short
),

distances as (
    select
        snapshot_key,
        is_short,
        weight,
        case
            when is_flat then coalesce(projection * projection, 0)
            else (u * u - 2 * rho * u * v + v * v) / (1 - rho * rho)
        end as distance
    from standardised
),

-- Stocks at the same distance, to nine decimals, come inside together.
stacked as (
    select
        distances.*,
        sum(weight) over (
            partition by snapshot_key, is_short order by {{ to_places('distance', 9) }}
        ) as weight_inside
    from distances
),

cutoffs as (
    select
        snapshot_key,
        is_short,
        min(distance) as cutoff,
        min(weight_inside) as weight_inside
    from stacked
    where weight_inside >= {{ literal(var('style.zone_share')) }} - 1e-9
    group by snapshot_key, is_short
)

select
    cutoffs.snapshot_key,
    cutoffs.is_short,
    centroids.center_x,
    centroids.center_y,
    moments.sigma_x,
    moments.sigma_y,
    moments.rho,
    cutoffs.cutoff,
    least(cutoffs.weight_inside, 1) as weight_inside
from cutoffs
inner join {{ ref('zone_moments') }} as moments
    on cutoffs.snapshot_key = moments.snapshot_key and cutoffs.is_short = moments.is_short
inner join {{ ref('centroids') }} as centroids
    on cutoffs.snapshot_key = centroids.snapshot_key and cutoffs.is_short = centroids.is_short
