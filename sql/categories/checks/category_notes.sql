-- Says that categories were assigned, and which portfolios got none.
-- grain: code, id
-- kind: check

with latest as (
    select
        portfolio_id,
        date,
        category,
        reason
    from {{ ref('assigned_categories') }}
    qualify row_number() over (partition by portfolio_id order by date desc) = 1
)

select
    {{ issue('info', 'category_history', 'categories_assigned') }},
    {{ say(
        "{} of {} portfolios have one from their holdings, by fundsql's own rules. "
        "See assigned_categories.", 'count(category)', 'count(*)'
    ) }} as message
from latest
having count(*) > 0
union all
select
    {{ issue('info', 'category_history', 'no_category', 'portfolio_id', 'date') }},
    {{ say(
        '{} fits no category: {}. Give it one in a funds table.', 'portfolio_id', 'reason'
    ) }} as message
from latest
where category is null
