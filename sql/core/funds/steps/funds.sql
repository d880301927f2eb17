-- Each share class with its keys, its category and its columns from the funds table. Where no fund
-- has a category, all funds are in the category All, except those that are assigned a category from
-- their holdings. A mix has no category.
-- grain: fund_id

with listing as (
    select count(category) > 0 as has_categories from {{ ref('listed_funds') }}
)

select
    classes.fund_id,
    cast(row_number() over (order by classes.fund_id) as integer) as fund_key,
    series.series_key,
    coalesce(series.is_mix, false) as is_mix,
    coalesce(series.name, listed.name, classes.fund_id) as name,
    classes.portfolio_id,
    cast(dense_rank() over (order by classes.portfolio_id) as integer) as portfolio_key,
    case
        when series.is_mix then null
        when listing.has_categories or assigned.portfolio_id is not null then listed.category
        else 'All'
    end as category,
    not listing.has_categories and assigned.portfolio_id is null as is_uncategorised,
    classes.has_own_category,
    listed.ticker,
    listed.currency,
    coalesce(listed.index_id, series.index_id) as index_id,
    listed.front_load,
    {{ month_of('listed.suspended_on') }} as suspended_month,
    lower(listed.tax_exempt) as tax_exempt
from {{ ref('share_classes') }} as classes
cross join listing
left join {{ ref('listed_funds') }} as listed on classes.fund_id = listed.fund_id
left join {{ ref('series') }} as series on classes.fund_id = series.id
left join {{ ref('categorised_portfolios') }} as assigned
    on classes.portfolio_id = assigned.portfolio_id
