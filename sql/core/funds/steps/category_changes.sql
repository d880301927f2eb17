-- The category history, with the time for which each row holds. The first also holds for earlier
-- months. A fund with no category of the user's has those that its holdings were assigned.
-- This is where assigned categories join the stream.
-- grain: fund_id, date
-- needs: category_history, assigns_categories
-- columns: fund_id text, date date, category text, rated boolean, valid_from date, valid_until date

with history as (
    {{ one_row_per_key('category_history') }}
),

assigned as (
    select
        portfolio_id,
        date,
        category,
        rated,
        lag(coalesce(category, '')) over (partition by portfolio_id order by date) as previous
    from {{ ref('assigned_categories') }}
),

changes as (
    select
        fund_id,
        date,
        category,
        true as rated
    from history
    union all
    select
        funds.fund_id,
        assigned.date,
        assigned.category,
        assigned.rated
    from assigned
    inner join {{ ref('funds') }} as funds on assigned.portfolio_id = funds.portfolio_id
    where
        not funds.has_own_category
        and coalesce(assigned.previous <> coalesce(assigned.category, ''), true)
)

select
    fund_id,
    date,
    category,
    rated,
    {{ validity('date', 'fund_id') }}
from changes
