-- Each fund's excess return times each candidate index's excess return, summed over each window.
-- The candidates are in separate columns, so a fund's month is read once for a whole batch.
-- grain: fund_key, risk_free_key, batch, as_of_month, months
-- kind: view

{% set excesses = [] %}

with side_by_side as (
    select
        risk_free_key,
        batch,
        {% for slot in range(var('index_slots')) %}
        {% set _ = excesses.append('excess_' ~ slot) %}
        coalesce(max(case when slot = {{ slot }} then excess end), 0) as excess_{{ slot }},
        {% endfor %}
        month_number
    from {{ ref('candidate_months') }}
    group by risk_free_key, batch, month_number
),

benchmarks as (
    select distinct
        fund_key,
        series_key,
        risk_free_key
    from {{ ref('fund_benchmarks') }}
),

monthly as (
    select
        benchmarks.fund_key,
        benchmarks.risk_free_key,
        fund.month_number,
        coalesce(fund.total_return - risk_free.total_return, 0) as excess
    from {{ ref('return_months') }} as fund
    inner join benchmarks on fund.series_key = benchmarks.series_key
    left join {{ ref('market_months') }} as risk_free
        on
            benchmarks.risk_free_key = risk_free.series_key
            and fund.month_number = risk_free.month_number
)

{{ trailing_products(
    'monthly', ['fund_key'], 'excess', 'side_by_side', 'risk_free_key', excesses,
    var('mpt.windows'), ref('rating_span'),
) }}
