-- Each filed report's direct weights in summed_holdings, before look-through, grouped by the
-- attributes from which a category is assigned.
-- grain: report_key, held_key, asset_class, is_short, is_us, is_emerging, is_municipal, is_loan

select
    given.report_key,
    given.held_key,
    given.asset_class,
    given.is_short,
    {{ category_markets('countries.country', 'countries.emerging_market') }},
    given.is_municipal,
    given.is_loan,
    given.portfolio_id,
    given.date,
    given.is_summed,
    sum(given.weight) as weight
from {{ source('summed_holdings') }} as given
left join {{ ref('country_spellings') }} as countries on lower(given.country) = countries.spelling
where given.has_direction
group by 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
