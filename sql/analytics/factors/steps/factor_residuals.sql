-- Each month's residual in each regression, as residual_0, beside the residuals of the preceding
-- months. Only Newey-West standard errors need these rows.
-- grain: model_key, fund_key, as_of_month, months, month_number
-- kind: view

{% set slots = var('regression_slots') %}

with fits as (
    select
        model_key,
        fund_key,
        as_of_month,
        months,
        {{ side_by_side('coefficient', 'slot', slots, 'coefficient') }}
    from {{ ref('factor_coefficients') }}
    group by 1, 2, 3, 4
),

factors as (
    select
        model_key,
        sample_key,
        month_number,
        risk_free_return,
        {{ side_by_side('figure', 'slot', slots, 'figure') }}
    from {{ ref('factor_months') }}
    group by 1, 2, 3, 4
),

residuals as (
    select
        fits.model_key,
        fits.fund_key,
        fits.as_of_month,
        fits.months,
        funds.sample_key,
        fund.month_number,
        fund.total_return - factors.risk_free_return
        - {{ sum_of_products('fits.coefficient', 'factors.figure', slots) }} as residual
    from fits
    inner join {{ ref('fund_model_months') }} as funds
        on
            fits.model_key = funds.model_key and fits.fund_key = funds.fund_key
            and fits.as_of_month = funds.as_of_month
    inner join {{ ref('return_months') }} as fund
        on
            funds.series_key = fund.series_key
            and fund.month_number between fits.as_of_month - fits.months + 1 and fits.as_of_month
    inner join factors
        on
            funds.model_key = factors.model_key and funds.sample_key = factors.sample_key
            and fund.month_number = factors.month_number
)

select
    model_key,
    fund_key,
    as_of_month,
    months,
    sample_key,
    {% for lag in range((var('factors.lags') or 0) + 1) %}
    coalesce(lag(residual, {{ lag }}) over (
        partition by model_key, fund_key, as_of_month, months order by month_number
    ), 0) as residual_{{ lag }},
    {% endfor %}
    month_number
from residuals
