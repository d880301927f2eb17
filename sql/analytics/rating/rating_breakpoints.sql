-- The range of risk-adjusted returns that earned each number of stars in each category.
-- grain: category, as_of, months, stars
-- kind: result view
-- order: as_of desc, category, months, stars desc

select
    categories.category,  -- text: The category (peer group)
    {{ month_end('scored.as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    scored.months,  -- integer: Length of the window in months
    scored.stars,  -- integer: The number of stars, from 1 to 5
    sum(scored.fractional_weight)
        as portfolios,  -- number: Portfolios with this rating; a share class counts as a fraction
    min(scored.risk_adjusted_return)
        as lowest_risk_adjusted_return,  -- fraction: Lowest risk-adjusted return with this rating
    max(scored.risk_adjusted_return)
        as highest_risk_adjusted_return,  -- fraction: Highest risk-adjusted return with this rating
    count(*) as share_classes  -- integer: Number of share classes in the category with this rating
from {{ ref('rating_scores') }} as scored
inner join {{ ref('category_names') }} as categories
    on scored.category_key = categories.category_key
where scored.stars is not null and scored.months in ({{ var('rating.windows') | join(', ') }})
group by categories.category, scored.as_of_month, scored.months, scored.stars
