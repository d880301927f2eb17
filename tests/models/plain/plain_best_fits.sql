with plain as (
    select
        fund.fund_key,
        fund.as_of_month,
        fund.months,
        market.index_key,
        regr_slope(fund.excess, market.excess) as beta,
        12 * regr_intercept(fund.excess, market.excess) as alpha,
        regr_r2(fund.excess, market.excess) as r_squared
    from {{ ref('window_months') }} as fund
    inner join {{ ref('candidate_months') }} as market using (risk_free_key, month_number)
    group by fund.fund_key, fund.as_of_month, fund.months, market.index_key
    having count(*) = fund.months and least(var_pop(fund.excess), var_pop(market.excess)) > 1e-20
    qualify row_number() over (
        partition by fund.fund_key, fund.as_of_month, fund.months
        order by round(r_squared, 11) desc, market.index_key
    ) = 1
),

fast as (
    select * from {{ ref('regressions') }}
    where is_best_fit
)

select
    [plain.index_key, plain.beta, plain.alpha, plain.r_squared] as plain,
    [fast.index_key, fast.beta, fast.alpha, fast.r_squared] as fast
from plain
full join fast using (fund_key, as_of_month, months)
