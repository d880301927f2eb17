-- How the overall rating is weighted. The stars of the three, five and ten-year windows count for
-- 20, 30 and 50%, each times the average similarity of the fund's categories in that window to its
-- present category. The weights are then rescaled to add up to 1.
-- grain: fund_key, as_of_month

with windows as (
    select
        fund_key,
        as_of_month,
        max(stars) filter (where months = 36) as stars_3y,
        max(stars) filter (where months = 60) as stars_5y,
        max(stars) filter (where months = 120) as stars_10y
    from {{ ref('rating_scores') }}
    where stars is not null and months in (36, 60, 120)
    group by fund_key, as_of_month
),

-- Without ten years, 20 and 30% rescale to the paper's 40 and 60%.
shares as (
    select
        windows.*,
        cast(0.2 as double) * coalesce(similarities.similarity_36, 1) as share_3y,
        case
            when windows.stars_5y is null then 0
            else cast(0.3 as double) * coalesce(similarities.similarity_60, 1)
        end as share_5y,
        case
            when windows.stars_10y is null then 0
            else cast(0.5 as double) * coalesce(similarities.similarity_120, 1)
        end as share_10y
    from windows
    left join {{ ref('average_similarities') }} as similarities
        on
            windows.fund_key = similarities.fund_key
            and windows.as_of_month = similarities.as_of_month
)

select
    fund_key,
    as_of_month,
    stars_3y,
    stars_5y,
    stars_10y,
    share_3y / (share_3y + share_5y + share_10y) as weight_3y,
    share_5y / (share_3y + share_5y + share_10y) as weight_5y,
    share_10y / (share_3y + share_5y + share_10y) as weight_10y,
    (share_3y * stars_3y + share_5y * coalesce(stars_5y, 0) + share_10y * coalesce(stars_10y, 0))
    / (share_3y + share_5y + share_10y) as weighted_stars
from shares
