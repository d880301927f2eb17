-- Each fund's loading on each factor, and that factor's contribution to the fund's return. Standard
-- errors are those of ordinary least squares, unless factors.lags is set. A window that could not
-- be fitted has no rows here; factor_fits gives the reason.
-- grain: fund_id, as_of, months, model, factor_id
-- kind: result view
-- order: as_of desc, months, fund_id, model, factor_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('estimates.as_of_month') }}
        as as_of,  -- date: End of the rating month, or of the factors' last month if earlier
    estimates.months,  -- integer: Length of the window in months
    terms.model,  -- text: The name of the regression model (a set of factors)
    terms.factor_id,  -- text: The factor
    estimates.coefficient
        as loading,  -- number: Factor loading: the slope on this factor, with the others held fixed
    estimates.standard_error,  -- number: The standard error of the loading; it is Newey-West if factors.lags is set
    estimates.t_statistic,  -- number: Loading divided by standard error; NULL for an exact fit
    12 * estimates.coefficient * estimates.factor_mean
        as contribution  -- fraction: The factor's contribution to return: the loading times the factor's annualized mean return
from {{ ref('factor_estimates') }} as estimates
inner join {{ ref('model_terms') }} as terms
    on estimates.model_key = terms.model_key and estimates.slot = terms.slot
inner join {{ ref('funds') }} as funds on estimates.fund_key = funds.fund_key
