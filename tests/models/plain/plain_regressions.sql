with plain as (
    select
        fund_key,
        as_of_month,
        months,
        regr_slope(excess, index_excess) as beta,
        12 * regr_intercept(excess, index_excess) as alpha,
        regr_r2(excess, index_excess) as r_squared
    from {{ ref('window_months') }}
    group by fund_key, as_of_month, months
    having count(index_excess) = months and least(var_pop(excess), var_pop(index_excess)) > 1e-20
),

fast as (
    select * from {{ ref('regressions') }}
    where not is_best_fit and beta is not null
)

select
    [plain.beta, plain.alpha, plain.r_squared] as plain,
    [fast.beta, fast.alpha, fast.r_squared] as fast
from plain
full join fast using (fund_key, as_of_month, months)
