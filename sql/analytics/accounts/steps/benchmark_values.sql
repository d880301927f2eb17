-- What each period's closing value would have been if its opening value and flows had been invested
-- in the benchmark, in the way that a plan's flows are invested in its series. The benchmark's
-- returns must cover the period without a gap.
-- grain: period_key

with bought as (
    select
        periods.period_key,
        prices.date,
        prices.first_month,
        case when prices.date = periods.end_date then prices.price end as closing_price,
        case
            when prices.date > periods.start_date then prices.cash_flow / prices.flow_price
            when prices.value = 0 then 0
            else prices.value / prices.price
        end as units
    from {{ ref('account_periods') }} as periods
    inner join {{ ref('benchmark_prices') }} as prices
        on
            periods.account_key = prices.account_key
            and prices.date between periods.start_date and periods.end_date
    where prices.cash_flow <> 0 or prices.date in (periods.start_date, periods.end_date)
),

summed as (
    select
        bought.*,
        sum(units) over (partition by period_key order by date rows unbounded preceding)
            as units_to_date
    from bought
)

select
    period_key,
    -- A withdrawal is capped at the balance, so the largest shortfall was never paid out.
    (sum(units) - least(min(units_to_date), 0)) * max(closing_price) as benchmark_value
from summed
group by period_key
having count(units) = count(*) and min(first_month) = max(first_month)
