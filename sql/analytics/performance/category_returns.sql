-- Each category's average return in each month. A portfolio counts once, however many share classes
-- it has. Funds that have since closed or changed category count for the months in which they
-- belonged to the category.
-- grain: category, month_end
-- kind: result

with names as (
    select distinct
        category_key,
        category
    from {{ ref('category_periods') }}
)

select
    names.category,  -- text: The category (peer group)
    {{ month_end('months.month_number') }} as month_end,  -- date: Last day of the month
    months.total_return,  -- fraction: The average return of the category's portfolios, each taken as the average of its share classes
    months.portfolios  -- integer: Number of portfolios in the category with a return that month
from {{ ref('category_months') }} as months
inner join names on months.category_key = names.category_key
where {{ by_as_of('months.month_number') }}
