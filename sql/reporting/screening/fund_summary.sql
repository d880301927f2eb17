-- One wide row for each fund, for screening. Every rank is a percentile in the category, and 1 is
-- best. Returns for more than a year are annualized. The user's own columns from the funds table
-- come last. Where a figure is NULL, the view that the figure comes from gives the reason.
-- grain: fund_id, as_of
-- kind: result view
-- needs: returns, prices
-- further: funds
-- warnings: performance, rating, mpt
-- show: fund_id, name, stars, expense_ratio, return_1y, return_3y, rank_3y, return_5y, alpha_3y,
--     sharpe_ratio_3y, category
-- order: as_of desc, category, fund_id

select
    figures.fund_id,  -- text: The share class, or a mix
    figures.as_of,  -- date: The last day of the rating month
    figures.name,  -- text: The fund's name, or its id if it has none
    figures.ticker,  -- text: The fund's ticker
    figures.category,  -- text: The fund's category in the rating month
    coalesce({{ run_currency() }}, stated.currency, figures.currency)
        as currency,  -- text: The currency of the fund's returns, where known
    overall.stars,  -- integer: The overall rating, from 1 to 5
    figures.expense_ratio,  -- fraction: Annual expense ratio
    figures.expense_ratio_rank
        as expense_rank,  -- integer: Expense ratio's percentile in the category; 1 is the cheapest
    figures.history as history_months,  -- integer: Consecutive months of returns up to as_of
    returns.return_ytd,  -- fraction: Total return in the year to date
    returns.return_1y,  -- fraction: Total return over one year
    returns.return_3y,  -- fraction: Annualized total return over three years
    returns.return_5y,  -- fraction: Annualized total return over five years
    returns.return_10y,  -- fraction: Annualized total return over ten years
    returns.rank_1y,  -- integer: One-year return's percentile rank in the category; 1 is best
    returns.rank_3y,  -- integer: Three-year return's percentile rank in the category; 1 is best
    returns.rank_5y,  -- integer: Five-year return's percentile rank in the category; 1 is best
    returns.rank_10y,  -- integer: Ten-year return's percentile rank in the category; 1 is best
    figures.index_id,  -- text: The fund's benchmark index, or `category` for the category average
    figures.alpha
        as alpha_3y,  -- fraction: Three-year alpha against the benchmark index, annualized
    figures.alpha_rank
        as alpha_rank_3y,  -- integer: Three-year alpha's percentile rank in the category; 1 is best
    figures.beta as beta_3y,  -- number: Three-year beta against the benchmark index
    figures.r_squared
        as r_squared_3y,  -- fraction: Three-year R-squared against the benchmark index
    figures.standard_deviation
        as standard_deviation_3y,  -- fraction: Three-year standard deviation, annualized
    figures.sharpe_ratio as sharpe_ratio_3y,  -- number: Three-year Sharpe ratio
    figures.sharpe_ratio_rank
        as sharpe_rank_3y,  -- integer: The three-year Sharpe ratio's percentile rank in the category; 1 is best
    figures.tracking_error as tracking_error_3y,  -- fraction: Three-year tracking error, annualized
    figures.max_drawdown as max_drawdown_3y,  -- fraction: Three-year maximum drawdown; negative
    styles.style_box  -- text: Style box of the fund's long stocks, from the last holdings by as_of
{% for column in var('contract')['funds'].columns if column.label %}
, own.{{ column.name }} as "{{ column.label }}"  -- noqa: LT04, RF06
{% endfor %}
from {{ ref('summary_figures') }} as figures
left join {{ ref('summary_returns') }} as returns
    on figures.fund_id = returns.id and figures.as_of = returns.as_of
left join {{ ref('overall_ratings') }} as overall
    on figures.fund_id = overall.fund_id and figures.as_of = overall.as_of
left join {{ ref('series_currencies') }} as stated
    on figures.fund_id = stated.id and stated.other_currency is null
left join {{ ref('style_spans') }} as styles
    on figures.portfolio_id = styles.portfolio_id and {{ in_force('styles', 'figures.as_of') }}
left join {{ ref('own_fund_columns') }} as own on figures.fund_id = own.fund_id
