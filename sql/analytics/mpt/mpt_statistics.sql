-- Alpha, beta and R-squared against each fund's benchmark index. The benchmark is the fund's own
-- index_id, or else the index of its category, or else the index of its broad asset class, or else
-- the first --index.
-- grain: fund_id, as_of, months
-- kind: result view
-- order: as_of desc, months, fund_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('fund_months.as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    windows.months,  -- integer: Length of the window in months
    {{ index_name('fund_months.index_key', 'market.id') }}
        as index_id,  -- text: The benchmark index, or `category` for the category average
    fits.alpha,  -- fraction: Annualized alpha: 12 times the monthly regression intercept
    fits.beta,  -- number: Beta: the slope of excess return against the index's excess return
    fits.r_squared,  -- fraction: Share of the fund's excess return variance that the index explains
    case when fits.beta is null then coalesce(
        {{ lacks_returns('fund_months', 'windows.months') }},
        {{ lacks_risk_free('fund_months', 'windows.months') }},
        {{ lacks_index('fund_months', 'windows.months') }},
        case when fits.index_variation = 0 then 'the excess return of the index is flat' end,
        'the excess return of the fund is flat'
    ) end as unavailable_reason,  -- text: Why there are no figures
    fits.alpha_t_statistic  -- number: Alpha divided by its standard error; NULL for an exact fit
from {{ ref('fund_rating_months') }} as fund_months
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
left join {{ ref('series') }} as market on fund_months.index_key = market.series_key
left join {{ ref('regressions') }} as fits
    on
        fund_months.fund_key = fits.fund_key
        and fund_months.as_of_month = fits.as_of_month
        and windows.months = fits.months
        and not fits.is_best_fit
