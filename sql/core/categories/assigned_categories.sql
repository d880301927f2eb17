-- The category assigned to each portfolio from its holdings at each holdings date, with the reason.
-- The rules and category names are fundsql's own. A portfolio is left out if the user has given a
-- category for all of its share classes.
-- grain: portfolio_id, date
-- kind: result
-- show: portfolio_id, date, category, reason
-- order: portfolio_id, date desc

{% set of_stocks %}{{ percent('stock') }}{% endset %}
{% set of_bonds %}{{ percent('bond') }}{% endset %}
{% set years -%}
coalesce(' with a duration of ' || cast(cast(duration + 1e-9 as decimal(12, 2))
            as varchar) || ' years', ' with no known duration')
{%- endset %}

with users_own as (
    select portfolio_id from {{ ref('share_classes') }}
    group by portfolio_id
    having bool_and(has_own_category)
)

select
    portfolio_id,  -- text: The portfolio
    date,  -- date: The holdings date
    case rule
        when 'target date' then {{ say('Target-Date {}', 'target_year') }}
        when 'leveraged' then 'Leveraged'
        when 'inverse' then 'Inverse'
        when 'long-short' then 'Long-Short Equity'
        when 'emerging' then 'Emerging Markets Equity'
        when 'foreign' then 'Foreign Equity'
        when 'global' then 'Global Equity'
        when 'sector' then sector
        when 'style' then style_box
        when 'us' then 'US Equity'
        when 'allocation'
            then case
                when stock < 0.3 - 1e-9 then 'Allocation 15-30'
                when stock < 0.5 - 1e-9 then 'Allocation 30-50'
                when stock < 0.7 - 1e-9 then 'Allocation 50-70'
                else 'Allocation 70-85'
            end
        when 'municipal' then 'Municipal ' || coalesce({{ duration_band('duration', 1) }}, 'Bond')
        when 'loan' then 'Bank Loan'
        when 'high yield' then 'High Yield Bond'
        when 'global bond' then 'Global Bond'
        when 'bond'
            then case
                when duration < 1 - 1e-9 then 'Ultrashort Bond'
                else coalesce({{ duration_band('duration', 0) }} || ' Bond', 'Bond')
            end
        when 'cash' then 'Cash'
    end as category,  -- text: The assigned category; NULL if no rule applies
    concat(case
        when rule = 'target date'
            then {{ say(
                'its name has the target year {}, and stock is {} and bond {}',
                'target_year', of_stocks, of_bonds
            ) }}
        when rule in ('leveraged', 'inverse')
            then {{ say('stock is {} and bond {}', of_stocks, of_bonds) }}
        when rule = 'other'
            then {{ say(
                'other assets, long and short, are {}, which is over 30%', percent('gross_other')
            ) }}
        when rule = 'long-short' then {{ say('short stock is {}', percent('short_stock')) }}
        when rule = 'emerging'
            then {{ say(
                'stock is {}, {} of it in emerging markets', of_stocks, percent('emerging_share')
            ) }}
        when rule = 'sector'
            then {{ say(
                'stock is {}, {} of it in {}', of_stocks, percent('sector_share'), 'sector'
            ) }}
        when rule = 'style'
            then {{ say(
                'stock is {}, with a size score of {} and a style score of {}', of_stocks,
                round_half_up('size_score'), round_half_up('value_growth_score')
            ) }}
        when rule = 'us' and us_share is null
            then {{ say('stock is {}, with no countries or scores to go by', of_stocks) }}
        when rule in ('foreign', 'global', 'us')
            then {{ say('stock is {}, {} of it in the US', of_stocks, percent('us_share')) }}
        when rule = 'loan'
            then {{ say('bond is {}, {} of it in loans', of_bonds, percent('loan_share')) }}
        when rule = 'municipal' then {{ say('bond is {}, mostly municipal,{}', of_bonds, years) }}
        when rule = 'high yield'
            then {{ say(
                'bond is {}, {} of it below investment grade', of_bonds,
                percent('below_investment_grade')
            ) }}
        when rule = 'global bond'
            then {{ say(
                'bond is {}, {} of it outside the US', of_bonds, percent('foreign_bond_share')
            ) }}
        when rule = 'bond' then {{ say('bond is {},{}', of_bonds, years) }}
        when rule = 'cash' then {{ say('cash is {}', percent('cash')) }}
        when rule = 'allocation'
            then {{ say('stock is {}, bond {} and cash {}', of_stocks, of_bonds, percent('cash')) }}
        when rule = 'undirected'
            then {{ say(
                'its filings do not say whether stock derivatives of {} are long or short',
                percent('undirected')
            ) }}
        else {{ say(
            'stock is {}, bond {}, preferred and convertible {}, and cash {}',
            of_stocks, of_bonds, percent('hybrid'), percent('cash')
        ) }}
    end, case
        when dates > 1 then {{ say(', on average over {} holdings dates', 'dates') }} else ''
    end) as reason,  -- text: The portfolio weights that decided the category
    rule not in ('leveraged', 'inverse', 'cash', 'other', 'undirected', 'none')
        as rated  -- boolean: False if the category gets no stars; the categories table can override
from {{ ref('category_rules') }}
where portfolio_id not in (select users_own.portfolio_id from users_own)
