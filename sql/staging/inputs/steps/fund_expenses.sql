-- The expense ratio of each share class, and of each portfolio whose classes have just one.
-- grain: id
-- needs: funds.expense_ratio
-- columns: id text, expense_ratio number

with classes as (
    select
        funds.fund_id,
        funds.portfolio_id,
        funds.expense_ratio
    from {{ ref('listed_funds') }} as funds
    where
        funds.expense_ratio is not null
        and funds.fund_id not in (
            select given.fund_id
            from {{ source('funds') }} as given
            inner join {{ ref('expense_units') }} as units on given.source_key = units.source_key
            where units.is_unusable and given.expense_ratio is not null
        )
)

select
    fund_id as id,
    expense_ratio
from classes
union all
select
    portfolio_id as id,
    min(expense_ratio) as expense_ratio
from classes
where portfolio_id not in (select own.fund_id from classes as own)
group by portfolio_id
having min(expense_ratio) = max(expense_ratio) and portfolio_id is not null
