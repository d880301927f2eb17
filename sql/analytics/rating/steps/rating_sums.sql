-- The sums over each window that every rating measure comes from. Formula 17 is a sum of logs here.
-- The load factor is the same in every month of a window, so it is left out of the sums.
-- grain: fund_key, risk_free_key, as_of_month, months
-- kind: view

with benchmarks as (
    select distinct
        fund_key,
        series_key,
        risk_free_key
    from {{ ref('fund_benchmarks') }}
),

risk_free as (
    select
        series_key,
        month_number,
        {{ log_growth('total_return') }} as log_growth
    from {{ ref('return_months') }}
    where series_key in (select benchmarks.risk_free_key from benchmarks)
),

logs as (
    select
        benchmarks.fund_key,
        benchmarks.risk_free_key,
        fund.month_number,
        {{ log_or_ruin('fund.total_return') }} as log_growth,
        coalesce(tax.log_gross_up, 0) as log_gross_up,
        risk_free.log_growth as log_risk_free
    from {{ ref('return_months') }} as fund
    inner join benchmarks on fund.series_key = benchmarks.series_key
    left join risk_free
        on
            benchmarks.risk_free_key = risk_free.series_key
            and fund.month_number = risk_free.month_number
    left join {{ ref('tax_gross_ups') }} as tax
        on benchmarks.fund_key = tax.fund_key and fund.month_number = tax.month_number
),

monthly as (
    select
        logs.*,
        -- (1 + ER) to the power of minus gamma, before loads: formulas 10 and 22.
        -- The bound keeps a total loss from overflowing.
        exp(least(
            -{{ literal(var('rating.gamma')) }}
            * (logs.log_growth + logs.log_gross_up - logs.log_risk_free),
            690
        ))
            as disutility
    from logs
)

{{ trailing_sums(
    'monthly',
    ['fund_key', 'risk_free_key'],
    ['log_growth', 'log_gross_up', 'log_risk_free', 'disutility'],
    var('rated_windows'),
    ref('rating_span'),
) }}
