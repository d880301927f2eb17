-- The first category assignment rule that fits each portfolio at each holdings date. The rules are
-- our own. A weight within 1e-9 of a threshold counts as equal to the threshold.
-- grain: portfolio_id, date

with undirected as (
    select
        windows.portfolio_id,
        windows.date,
        sum(doubts.weight) as weight
    from {{ ref('category_windows') }} as windows
    inner join {{ ref('undirected_stock') }} as doubts
        on windows.portfolio_id = doubts.portfolio_id and windows.past_date = doubts.date
    group by windows.portfolio_id, windows.date
),

loans as (
    select
        windows.portfolio_id,
        windows.date,
        sum(held.weight) as weight
    from {{ ref('category_windows') }} as windows
    inner join {{ ref('category_exposures') }} as held
        on windows.portfolio_id = held.portfolio_id and windows.past_date = held.date
    where held.asset_class = 'bond' and held.is_loan
    group by windows.portfolio_id, windows.date
),

facts as (
    select
        weights.*,
        undirected.weight / weights.dates as undirected,
        {{ safe_divide('loans.weight / weights.dates', 'weights.bond') }} as loan_share,
        targets.target_year,
        risks.duration,
        risks.below_investment_grade,
        coalesce(risks.is_municipal, false) as is_surveyed_municipal,
        {{ portfolio_style_box('weights.size_score', 'weights.value_growth_score') }} as style_box
    from {{ ref('category_weights') }} as weights
    left join {{ ref('category_bond_risks') }} as risks
        on weights.portfolio_id = risks.portfolio_id and weights.date = risks.date
    left join undirected
        on weights.portfolio_id = undirected.portfolio_id and weights.date = undirected.date
    left join loans on weights.portfolio_id = loans.portfolio_id and weights.date = loans.date
    left join {{ ref('target_dates') }} as targets on weights.portfolio_id = targets.portfolio_id
)

select
    facts.*,
    case
        -- A fund whose bonds all mature in the same year also has "target" and a year in its name.
        when target_year is not null and bond <= 0.9 + 1e-9 then 'target date'
        when stock > 1.5 + 1e-9 or bond > 2.5 + 1e-9 then 'leveraged'
        when stock < -0.5 - 1e-9 or bond < -0.5 - 1e-9 then 'inverse'
        -- These may hide a leveraged or an inverse fund.
        when undirected > 0.3 + 1e-9 then 'undirected'
        when gross_other > 0.3 + 1e-9 then 'other'
        when short_stock >= 0.2 - 1e-9 then 'long-short'
        when stock >= 0.85 - 1e-9
            then case
                when emerging_share >= 0.5 - 1e-9 then 'emerging'
                when us_share < 0.2 - 1e-9 then 'foreign'
                when us_share < 0.75 - 1e-9 then 'global'
                when sector_share >= 0.5 - 1e-9 then 'sector'
                when style_box is not null then 'style'
                else 'us'
            end
        when stock >= 0.15 - 1e-9 then 'allocation'
        when bond >= 0.7 - 1e-9
            then case
                when loan_share >= 0.6 - 1e-9 then 'loan'
                when municipal_share >= 0.7 - 1e-9 or is_surveyed_municipal then 'municipal'
                when below_investment_grade >= 0.65 - 1e-9 then 'high yield'
                when foreign_bond_share >= 0.4 - 1e-9 then 'global bond'
                else 'bond'
            end
        when cash >= 0.9 - 1e-9 then 'cash'
        else 'none'
    end as rule
from facts
