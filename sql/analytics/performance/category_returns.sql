-- Each category's average return in each month. A portfolio counts once, whatever its number of
-- share classes, and funds that have since died or moved count for the months that they were in it.
-- grain: category, month_end
-- kind: result

with names as (
    select distinct
        category_key,
        category
    from {{ ref('category_periods') }}
)

select
    names.category,  -- text: The peer group
    {{ month_end('months.month_number') }} as month_end,  -- date: Last day of the month
    months.total_return,  -- fraction: Mean over its portfolios of the mean over their classes
    months.portfolios  -- integer: The portfolios that had a return
from {{ ref('category_months') }} as months
inner join names on months.category_key = names.category_key
where {{ by_as_of('months.month_number') }}
