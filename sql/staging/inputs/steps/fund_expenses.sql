-- The expense ratio of each share class, and of each portfolio whose share classes all have the
-- same one. Where the user gives none, the expense ratio comes from the latest prospectus, or the
-- latest by --as-of.
-- grain: id
-- needs: funds.expense_ratio, sec_fees
-- columns: id text, expense_ratio number, is_filed boolean

{% set last_day = month_end(var('as_of')) if var('as_of') else add_days(doomsday(), -1) %}

with users_own as (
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
),

classes as (
    select
        users_own.*,
        false as is_filed
    from users_own
    union all
    select
        filed.fund_id,
        filed.portfolio_id,
        filed.expense_ratio,
        true as is_filed
    from {{ ref('filed_expenses') }} as filed
    where
        {{ in_force('filed', last_day) }}
        and filed.fund_id not in (select users_own.fund_id from users_own)
)

select
    fund_id as id,
    expense_ratio,
    is_filed
from classes
union all
select
    portfolio_id as id,
    min(expense_ratio) as expense_ratio,
    bool_and(is_filed) as is_filed
from classes
where portfolio_id not in (select own.fund_id from classes as own)
group by portfolio_id
having min(expense_ratio) = max(expense_ratio) and portfolio_id is not null
