-- The weighted standard deviations and correlation of the rescaled scores (equations 4 to 8). They
-- are taken about the mean of the rescaled scores, which is near the center but not exactly at the
-- center. In plain SQL, with mean_x = sum(weight * x), which takes a second pass over the stocks:
--     sigma_x = sqrt(sum(weight * power(x - mean_x, 2)))
--     rho = sum(weight * (x - mean_x) * (y - mean_y)) / (sigma_x * sigma_y)
-- tests/models/test_fast_forms.py checks that the two forms are equal. A zone is flat if its stocks
-- lie on a point or a line.
-- grain: snapshot_key, is_short

with sums as (
    select
        snapshot_key,
        is_short,
        sum(weight * offset_x) as mean_x,
        sum(weight * offset_y) as mean_y,
        sum(weight * offset_x * offset_x) as square_x,
        sum(weight * offset_y * offset_y) as square_y,
        sum(weight * offset_x * offset_y) as cross_product
    from {{ ref('zone_stocks') }}
    group by snapshot_key, is_short
),

spreads as (
    select
        snapshot_key,
        is_short,
        sqrt({{ variation('square_x', 'mean_x', 1) }}) as sigma_x,
        sqrt({{ variation('square_y', 'mean_y', 1) }}) as sigma_y,
        cross_product - mean_x * mean_y as covariance
    from sums
),

correlated as (
    select
        spreads.*,
        covariance / nullif(sigma_x * sigma_y, 0) as rho
    from spreads
)

select
    snapshot_key,
    is_short,
    sigma_x,
    sigma_y,
    case when abs(rho) > 1 - 1e-10 then sign(rho) else rho end as rho,
    coalesce(abs(rho) > 1 - 1e-10, true) as is_flat
from correlated
