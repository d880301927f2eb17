-- Alpha, beta and R-squared against the candidate index that explains each fund best.
-- grain: fund_id, as_of, months
-- kind: result view
-- order: as_of desc, months, fund_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('fund_months.as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    windows.months,  -- integer: Length of the window in months
    market.id as index_id,  -- text: The best-fit index: the candidate with the highest R-squared
    fits.alpha,  -- fraction: Annualized alpha: 12 times the monthly regression intercept
    fits.beta,  -- number: Beta: the slope of excess return against the best-fit index's
    fits.r_squared,  -- fraction: Share of the fund's excess return variance that the index explains
    case when fits.beta is null then coalesce(
        {{ lacks_returns('fund_months', 'windows.months') }},
        {{ lacks_risk_free('fund_months', 'windows.months') }},
        case when moments.fund_variation = 0 then 'the excess return of the fund is flat' end,
        'no candidate index has a whole window that is not flat: give --index, or an indexes table'
    ) end as unavailable_reason  -- text: Why there are no figures
from {{ ref('fund_rating_months') }} as fund_months
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
left join {{ ref('regressions') }} as fits
    on
        fund_months.fund_key = fits.fund_key
        and fund_months.as_of_month = fits.as_of_month
        and windows.months = fits.months
        and fits.is_best_fit
left join {{ ref('fund_moments') }} as moments
    on
        fund_months.fund_key = moments.fund_key
        and fund_months.as_of_month = moments.as_of_month
        and windows.months = moments.months
left join {{ ref('series') }} as market on fits.index_key = market.series_key
