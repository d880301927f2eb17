-- How well each regression fits. The residuals' sum of squares is y'y - b'X'y. The fund's mean
-- explains a part of y'y before any factor does, so that part is subtracted from both y'y and
-- b'X'y.
-- grain: model_key, fund_key, as_of_month, months

{% set product = in_slot('fund.product', 'terms.slot', var('regression_slots')) %}

with sums as (
    select
        fund.model_key,
        fund.fund_key,
        fund.as_of_month,
        fund.months,
        max(fund.product_0) / fund.months as fund_mean,
        max(fund.fund_variation) as fund_variation,
        cast(fund.months - count(*) as integer) as degrees_of_freedom,
        sum(terms.coefficient * ({{ product }} - terms.factor_mean * fund.product_0)) as explained
    from {{ ref('factor_coefficients') }} as terms
    inner join {{ ref('fund_products') }} as fund on {{ same_window('terms', 'fund', 'fund_key') }}
    group by 1, 2, 3, 4
)

select
    model_key,
    fund_key,
    as_of_month,
    months,
    fund_mean,
    fund_variation,
    degrees_of_freedom,
    {{ residual_variation('fund_variation', 'explained') }} as residual_variation
from sums
