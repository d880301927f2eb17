-- A note that says how many portfolios were assigned a category from their holdings.
-- grain: code
-- kind: check

with latest as (
    select
        portfolio_id,
        category
    from {{ ref('assigned_categories') }}
    qualify row_number() over (partition by portfolio_id order by date desc) = 1
)

select
    {{ issue('info', 'category_history', 'categories_assigned') }},
    {{ say(
        "{} of {} portfolios were assigned a category from their holdings, by fundsql's own "
        'rules. See assigned_categories.', 'count(category)', 'count(*)'
    ) }} as message
from latest
having count(*) > 0
