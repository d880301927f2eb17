-- The category history, with the period in which each row applies. The first row also applies to
-- earlier months. If the user gave a fund no category, the fund uses the categories assigned from
-- its holdings. This is where assigned categories enter the pipeline.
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
