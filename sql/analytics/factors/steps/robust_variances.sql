-- The variance of each coefficient by Newey and West (1987), with no small-sample correction.
-- A coefficient is a weighted sum of the fund's returns, and a month's weight h is its cell of
-- inverse(X'X) X'. With the residuals u and L lags, the usual sandwich is then
--     sum over t of h[t] u[t] (h[t] u[t] + 2 * sum over l of (1 - l / (L + 1)) h[t - l] u[t - l])
-- With no lags, this is White's (1980) estimator.
-- grain: model_key, fund_key, as_of_month, months, slot

{% set lags = var('factors.lags') or 0 %}

with weights as (
    select
        inverses.model_key,
        inverses.sample_key,
        inverses.as_of_month,
        inverses.months,
        inverses.slot,
        factors.month_number,
        sum(inverses.inverse * factors.figure) as weight
    from {{ ref('factor_inverses') }} as inverses
    inner join {{ ref('factor_months') }} as factors
        on
            inverses.model_key = factors.model_key and inverses.sample_key = factors.sample_key
            and inverses.other_slot = factors.slot
            and inverses.as_of_month - factors.month_number between 0 and inverses.months - 1
    group by 1, 2, 3, 4, 5, 6
),

lagged as (
    select
        model_key,
        sample_key,
        as_of_month,
        months,
        slot,
        {% for lag in range(lags + 1) %}
        coalesce(lag(weight, {{ lag }}) over (
            partition by model_key, sample_key, as_of_month, months, slot order by month_number
        ), 0) as weight_{{ lag }},
        {% endfor %}
        month_number
    from weights
)

select
    fund.model_key,
    fund.fund_key,
    fund.as_of_month,
    fund.months,
    lagged.slot,
    sum(lagged.weight_0 * fund.residual_0 * (
        lagged.weight_0 * fund.residual_0
        {% for lag in range(1, lags + 1) %}
        + 2 * (1 - cast({{ lag }} as double) / {{ lags + 1 }})
        * lagged.weight_{{ lag }} * fund.residual_{{ lag }}
        {% endfor %}
    )) as variance
from {{ ref('factor_residuals') }} as fund
inner join lagged
    on
        {{ same_window('fund', 'lagged', 'sample_key') }}
        and fund.month_number = lagged.month_number
group by 1, 2, 3, 4, 5
