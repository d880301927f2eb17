-- The fund's return less the return of its style mix, from sums that are already calculated: the
-- difference adds up to sum(y) - w'sum(x), and its squares to y'y - 2 w'X'y + w'X'Xw.
-- grain: model_key, fund_key, as_of_month, months

{% set slots = var('style_slots') %}

with weights as (
    select
        model_key,
        sample_key,
        fund_key,
        as_of_month,
        months,
        {{ side_by_side('weight', 'slot', slots, 'weight') }}
    from {{ ref('solved_weights') }}
    group by 1, 2, 3, 4, 5
),

product_rows as (
    select
        model_key,
        sample_key,
        as_of_month,
        months,
        slot,
        {{ side_by_side('product', 'other_slot', slots, 'product') }}
    from {{ ref('factor_products') }}
    where method = 'style' and slot > 0
    group by 1, 2, 3, 4, 5
),

{% set weight = in_slot('weights.weight', 'market.slot', slots) %}
sums as (
    select
        fund.model_key,
        fund.fund_key,
        fund.as_of_month,
        fund.months,
        max(fund.product_0) as fund_total,
        max(fund.fund_variation) as fund_variation,
        max(fund.product_0) - sum({{ weight }} * market.product_0) as total,
        max(fund.squares) + sum({{ weight }} * (
            {{ sum_of_products('weights.weight', 'market.product', slots) }}
            - 2 * {{ in_slot('fund.product', 'market.slot', slots) }}
        )) as squares
    from weights
    inner join {{ ref('fund_products') }} as fund
        on {{ same_window('weights', 'fund', 'fund_key') }}
    inner join product_rows as market on {{ same_window('weights', 'market', 'sample_key') }}
    group by 1, 2, 3, 4
)

select
    model_key,
    fund_key,
    as_of_month,
    months,
    fund_total / months as fund_mean,
    fund_variation,
    total / months as difference_mean,
    {{ variation('squares', 'total', 'months') }} as difference_variation
from sums
