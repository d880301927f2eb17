-- Formulas 20, 21, 22 and 10, in turn. A cap or a tax adjustment would change a.

with monthly as (
    select
        fund_key,
        as_of_month,
        months,
        fast.risk_adjusted_return,
        power((1 + fast.load_adjusted_return) / (1 + fast.total_return), 1 / 12) as a,
        a * (1 + fund.total_return) - 1 as lr,
        (1 + lr) / (1 + fund.risk_free_return) - 1 as er
    from {{ ref('window_months') }} as fund
    inner join {{ ref('rating_measures') }} as fast using (fund_key, as_of_month, months)
    where
        fund.load_cap = 1
        and fast.total_return > -1
        and fund_key not in (select fund_key from {{ ref('tax_gross_ups') }})
)

select
    [power(avg(power(1 + er, -2)), -12 / 2) - 1] as plain,
    [min(risk_adjusted_return)] as fast,
    min(a) as a
from monthly
group by fund_key, as_of_month, months
having count(er) = months
