with centred as (
    select
        snapshot_key,
        is_short,
        weight,
        offset_x - sum(weight * offset_x) over (partition by snapshot_key, is_short) as x,
        offset_y - sum(weight * offset_y) over (partition by snapshot_key, is_short) as y
    from {{ ref('zone_stocks') }}
),

plain as (
    select
        snapshot_key,
        is_short,
        sqrt(sum(weight * power(x, 2))) as sigma_x,
        sqrt(sum(weight * power(y, 2))) as sigma_y,
        case when least(sigma_x, sigma_y) > 1e-9 then sum(weight * x * y) / (sigma_x * sigma_y) end as rho
    from centred
    group by snapshot_key, is_short
)

select [plain.sigma_x, plain.sigma_y, plain.rho] as plain, [fast.sigma_x, fast.sigma_y, fast.rho] as fast
from plain
full join {{ ref('zone_moments') }} as fast using (snapshot_key, is_short)
