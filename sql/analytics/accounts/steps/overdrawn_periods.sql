-- The periods in which the balance, compounded at the money-weighted rate of return, goes negative
-- before the end. Only in these periods can a second rate fit the cash flows. Most periods are
-- ruled out without a running balance, because each eighth of the period begins with more than is
-- withdrawn during it.
-- grain: period_key

with eighths as (
    select
        period_key,
        cast(floor(share_left * 8) as integer) as eighths_left,
        sum(amount) as net_amount,
        sum(greatest(amount, 0)) as paid_in
    from {{ ref('grown_amounts') }}
    group by period_key, cast(floor(share_left * 8) as integer)
),

suspect as (
    select distinct period_key
    from (
        select
            period_key,
            sum(net_amount) over (
                partition by period_key order by eighths_left desc rows unbounded preceding
            ) - paid_in as least_possible
        from eighths
    ) as bounds
    where least_possible < 0
),

balances as (
    select
        grown.period_key,
        grown.log_growth,
        grown.amount,
        sum(grown.amount) over (
            partition by grown.period_key order by grown.share_left desc rows unbounded preceding
        ) as balance
    from {{ ref('grown_amounts') }} as grown
    inner join suspect on grown.period_key = suspect.period_key
)

select distinct
    period_key,
    log_growth
from balances
where balance < -1e-9 * abs(amount)
