-- Stars, returns, risk and ranks for each fund, rating month and window. Excess returns are returns
-- above the risk-free rate. An unrated fund has a row with the reason.
-- grain: fund_id, as_of, months
-- kind: result view
-- show: fund_id, as_of, months, stars, total_return, risk_adjusted_return, risk, category,
--     unrated_reason, name
-- order: as_of desc, months, category, stars desc, risk_adjusted_return desc, fund_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('fund_months.as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    windows.months,  -- integer: Length of the window in months
    funds.name,  -- text: The fund's name, or its id if it has none
    categories.category,  -- text: The fund's category in the rating month
    scored.total_return,  -- fraction: Annualized total return, before loads
    scored.load_adjusted_return,  -- fraction: Annualized total return, after the published loads
    scored.excess_return,  -- fraction: Annualized excess return, adjusted for capped loads and tax
    scored.risk_adjusted_return,  -- fraction: Annualized certainty-equivalent excess return
    scored.risk,  -- fraction: Excess return less risk-adjusted return
    scored.fractional_weight,  -- number: The share class's weight in the category: 1 divided by its portfolio's number of rated classes
    scored.stars,  -- integer: The star rating for this window, from 1 to 5
    scored.return_score,  -- integer: Excess return score in the category, from 1 to 5 (highest)
    scored.risk_score,  -- integer: Risk score in the category, from 1 to 5 (riskiest)
    {{ score_label('scored.return_score') }}
        as return_label,  -- text: return_score in words, from Low to High
    {{ score_label('scored.risk_score') }}
        as risk_label,  -- text: risk_score in words, from Low to High
    scored.total_return_rank,  -- integer: Total return's percentile rank in the category; 1 is best
    scored.load_adjusted_return_rank,  -- integer: Percentile rank in the category; 1 is best
    scored.excess_return_rank,  -- integer: Excess return's percentile in the category; 1 is best
    scored.risk_adjusted_return_rank,  -- integer: Percentile rank in the category; 1 is best
    {{ unrated_reason('fund_months', 'scored', 'windows.months') }}
        as unrated_reason,  -- text: Why the fund has no stars
    funds.portfolio_id,  -- text: The portfolio that this share class belongs to
    scored.category_classes,  -- integer: Number of share classes ranked in the fund's category
    scored.category_portfolios,  -- integer: Number of portfolios rated in the fund's category
    scored.risk_rank  -- integer: Percentile rank of risk in the category; 1 is the least risky
from {{ ref('fund_rating_months') }} as fund_months
cross join {{ listed(var('rating.windows'), 'months') }} as windows
inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
left join {{ ref('category_names') }} as categories
    on fund_months.category_key = categories.category_key
left join {{ ref('rating_scores') }} as scored
    on
        fund_months.fund_key = scored.fund_key
        and fund_months.as_of_month = scored.as_of_month
        and windows.months = scored.months
where not funds.is_mix
