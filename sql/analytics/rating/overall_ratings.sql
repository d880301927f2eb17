-- The overall rating of each fund at each rating month. An unrated fund has a row with the reason.
-- grain: fund_id, as_of
-- kind: result view
-- show: fund_id, as_of, stars, weighted_stars, category, name, unrated_reason
-- order: as_of desc, category, weighted_stars desc, fund_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('fund_months.as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    funds.name,  -- text: The fund's name, or its id if it has none
    categories.category,  -- text: The fund's category in the rating month
    {{ round_half_up('overall.weighted_stars') }}
        as stars,  -- integer: The overall rating, 1 to 5: weighted_stars with halves rounded up
    overall.weighted_stars,  -- number: Weighted mean of 3-, 5- and 10-year stars, before rounding
    overall.weight_3y,  -- fraction: Weight of the three-year rating in the overall rating
    overall.weight_5y,  -- fraction: The weight of the five-year rating in the overall rating; 0 without a five-year rating
    overall.weight_10y,  -- fraction: The weight of the ten-year rating in the overall rating; 0 without a ten-year rating
    {{ unrated_reason('fund_months', 'scored', 36) }}
        as unrated_reason,  -- text: Why the fund has no stars
    overall.stars_3y,  -- integer: Three-year stars
    overall.stars_5y,  -- integer: Five-year stars
    overall.stars_10y,  -- integer: Ten-year stars
    funds.portfolio_id,  -- text: The portfolio that this share class belongs to
    funds.ticker  -- text: The fund's ticker
from {{ ref('fund_rating_months') }} as fund_months
inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
left join {{ ref('category_names') }} as categories
    on fund_months.category_key = categories.category_key
left join {{ ref('overall_weights') }} as overall
    on fund_months.fund_key = overall.fund_key and fund_months.as_of_month = overall.as_of_month
left join {{ ref('rating_scores') }} as scored
    on
        fund_months.fund_key = scored.fund_key
        and fund_months.as_of_month = scored.as_of_month
        and scored.months = 36
where not funds.is_mix
