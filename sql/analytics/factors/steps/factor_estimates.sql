-- Each coefficient with its standard error: the ordinary one, or Newey and West's if factors.lags
-- is set. An exact fit has a standard error of 0, and so no t-statistic.
-- grain: model_key, fund_key, as_of_month, months, slot
-- kind: view

with errors as (
    select
        terms.*,
        sqrt(case
            when fits.residual_variation = 0 then 0
            {% if var('factors.lags') is none %}
            else fits.residual_variation / fits.degrees_of_freedom * terms.inverse_diagonal
            {% else %}
            else greatest(robust.variance, 0)
            {% endif %}
        end) as standard_error
    from {{ ref('factor_coefficients') }} as terms
    inner join {{ ref('factor_regressions') }} as fits
        on {{ same_window('terms', 'fits', 'fund_key') }}
    {% if var('factors.lags') is not none %}
    inner join {{ ref('robust_variances') }} as robust
        on {{ same_window('terms', 'robust', 'fund_key') }} and terms.slot = robust.slot
    {% endif %}
)

select
    errors.*,
    {{ safe_divide('coefficient', 'standard_error') }} as t_statistic
from errors
