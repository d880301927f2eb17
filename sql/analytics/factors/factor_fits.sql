-- The regression of each fund's excess return on the factors of each model: the fund's alpha, and
-- how much of the fund's variance the factors explain. Standard errors are those of ordinary least
-- squares, unless factors.lags is set.
-- grain: fund_id, as_of, months, model
-- kind: result view
-- show: fund_id, as_of, months, model, alpha, alpha_t_statistic, r_squared, residual_deviation,
--     unavailable_reason
-- order: as_of desc, months, fund_id, model

select
    funds.fund_id,  -- text: The share class
    {{ month_end('windows.as_of_month') }}
        as as_of,  -- date: End of the rating month, or of the factors' last month if earlier
    windows.months,  -- integer: Length of the window in months
    windows.model,  -- text: The name of the regression model (a set of factors)
    12 * intercept.coefficient
        as alpha,  -- fraction: Annualized alpha: 12 times the monthly regression intercept
    12 * intercept.standard_error
        as alpha_standard_error,  -- fraction: The standard error of alpha; it is Newey-West if factors.lags is set
    intercept.t_statistic
        as alpha_t_statistic,  -- number: Alpha divided by its standard error; NULL for an exact fit
    1 - fits.residual_variation / fits.fund_variation
        as r_squared,  -- fraction: Share of the fund's excess return variance explained by factors
    1 - fits.residual_variation / fits.degrees_of_freedom * (fits.months - 1) / fits.fund_variation
        as adjusted_r_squared,  -- fraction: R-squared adjusted for the number of factors
    sqrt(12 * fits.residual_variation / fits.degrees_of_freedom)
        as residual_deviation,  -- fraction: Annualized standard deviation of the residuals
    12 * fits.fund_mean
        as mean_excess_return,  -- fraction: Annualized mean excess return, which equals alpha plus the factors' contributions
    case
        when fits.fund_key is null
            then coalesce(windows.lack, collinear.reason, 'the excess return of the fund is flat')
    end as unavailable_reason  -- text: Why there are no figures
from {{ ref('model_windows') }} as windows
inner join {{ ref('funds') }} as funds on windows.fund_key = funds.fund_key
left join {{ ref('factor_regressions') }} as fits
    on {{ same_window('windows', 'fits', 'fund_key') }}
left join {{ ref('factor_estimates') }} as intercept
    on {{ same_window('windows', 'intercept', 'fund_key') }} and intercept.slot = 0
left join {{ ref('collinear_factors') }} as collinear
    on {{ same_window('windows', 'collinear', 'sample_key') }}
where windows.method = 'regression'
