-- Alpha, beta and R-squared against the candidate index that explains each fund best.
-- grain: fund_id, as_of, months
-- kind: result view
-- order: as_of desc, months, fund_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('standings.as_of_month') }} as as_of,  -- date: The rating month's last day
    windows.months,  -- integer: Length of the window
    market.id as index_id,  -- text: The candidate with the highest R-squared
    fits.alpha,  -- fraction: Twelve times the monthly intercept
    fits.beta,  -- number: Slope on that index's excess return
    fits.r_squared,  -- fraction: Share of its variance that the index explains
    case when fits.beta is null then coalesce(
        {{ lacks_returns('standings', 'windows.months') }},
        {{ lacks_risk_free('standings', 'windows.months') }},
        case when moments.fund_variation = 0 then 'the excess return of the fund is flat' end,
        'no candidate index has a whole window that is not flat: give --index, or an indexes table'
    ) end as unavailable_reason  -- text: Why there are no figures
from {{ ref('fund_standings') }} as standings
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
inner join {{ ref('funds') }} as funds on standings.fund_key = funds.fund_key
{% for model, alias in [(ref('best_fits'), 'fits'), (ref('fund_moments'), 'moments')] %}
left join {{ model }} as {{ alias }}
    on
        standings.fund_key = {{ alias }}.fund_key
        and standings.as_of_month = {{ alias }}.as_of_month
        and windows.months = {{ alias }}.months
{% endfor %}
left join {{ ref('series') }} as market on fits.index_key = market.series_key
