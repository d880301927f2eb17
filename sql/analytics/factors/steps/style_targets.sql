-- Style weights w minimize w'Aw - 2 w'c. This model gives the vector c for each fund, in the order
-- in which the solver takes it: the fund's covariation with each index, or the plain sum of
-- products of their returns.
-- grain: model_key, fund_key, as_of_month, months
-- kind: view

{% set slots = var('style_slots') or 1 %}
{% set centering = 1 if var('factors.style_objective') == 'variance' else 0 %}

with means as (
    select
        model_key,
        sample_key,
        as_of_month,
        months,
        {{ side_by_side('mean', 'slot', slots, 'mean') }}
    from {{ ref('factor_products') }}
    where method = 'style' and other_slot = 0
    group by 1, 2, 3, 4
)

select
    fund.model_key,
    fund.sample_key,
    fund.as_of_month,
    fund.months,
    fund.fund_key,
    {% for slot in range(1, slots + 1) %}
    {% set name %}target_{{ slot }}{{ ',' if not loop.last }}{% endset %}
    fund.product_{{ slot }} - {{ centering }} * fund.product_0 * means.mean_{{ slot }} as {{ name }}
    {% endfor %}
from {{ ref('fund_products') }} as fund
inner join means on {{ same_window('fund', 'means', 'sample_key') }}
left join {{ ref('collinear_indexes') }} as collinear
    on {{ same_window('fund', 'collinear', 'sample_key') }}
where collinear.slot is null and fund.fund_variation > 0
