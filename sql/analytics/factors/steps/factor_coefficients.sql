-- The least-squares coefficients b = inverse(X'X) X'y. A slot is a term's position in the model,
-- and slot 0 is the monthly intercept.
-- grain: model_key, fund_key, as_of_month, months, slot

{% set slots = var('regression_slots') %}

with inverse_rows as (
    select
        inverses.model_key,
        inverses.sample_key,
        inverses.as_of_month,
        inverses.months,
        inverses.slot,
        max(products.mean) as factor_mean,
        {{ side_by_side('inverses.inverse', 'inverses.other_slot', slots, 'inverse') }}
    from {{ ref('factor_inverses') }} as inverses
    inner join {{ ref('factor_products') }} as products
        on
            {{ same_window('inverses', 'products', 'sample_key') }}
            and inverses.slot = products.slot and products.other_slot = 0
    where inverses.collinear_slot is null
    group by 1, 2, 3, 4, 5
)

select
    fund.model_key,
    fund.fund_key,
    fund.as_of_month,
    fund.months,
    inverses.slot,
    inverses.factor_mean,
    {{ sum_of_products('inverses.inverse', 'fund.product', slots) }} as coefficient,
    {{ in_slot('inverses.inverse', 'inverses.slot', slots) }} as inverse_diagonal
from {{ ref('fund_products') }} as fund
inner join inverse_rows as inverses on {{ same_window('fund', 'inverses', 'sample_key') }}
where fund.fund_variation > 0
