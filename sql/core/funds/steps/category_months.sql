-- Each category's average return: the mean over its portfolios of the mean over their share
-- classes. Every share class in the category that month counts, including funds that have since
-- closed. In plain SQL, the average is
--     avg(portfolio_return) by category, of avg(total_return) by category and portfolio
-- which needs a row for each portfolio and month. Weighting each share class by its share of the
-- portfolio avoids those rows.
-- grain: category_key, month_number
-- columns: category_key integer, series_key integer, month_number integer, total_return number,
--     portfolios integer, first_month integer

with averages as (
    select
        shares.category_key,
        months.month_number,
        sum(shares.share * months.total_return) / sum(shares.share) as total_return,
        {{ round_half_up('sum(shares.share)') }} as portfolios
    from {{ ref('return_months') }} as months
    inner join {{ ref('class_shares') }} as shares
        on
            months.series_key = shares.series_key
            and months.month_number between shares.from_month and shares.to_month
    group by shares.category_key, months.month_number
),

runs as (
    select
        averages.*,
        month_number - row_number() over (partition by category_key order by month_number) as run
    from averages
)

select
    category_key,
    {{ average_key('category_key') }} as series_key,
    month_number,
    total_return,
    portfolios,
    -- Where its continuous history starts.
    min(month_number) over (partition by category_key, run) as first_month
from runs
