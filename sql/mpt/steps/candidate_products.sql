-- Each fund's excess return times each candidate's, summed over each window.
-- The candidates stand side by side as columns, so a fund's month is read once for a whole batch.
-- grain: fund_key, risk_free_key, batch, as_of_month, months
-- kind: view

{% set slots = range(var('index_slots')) %}
{% set products = [] %}
{% for slot in slots %}{% set _ = products.append('product_' ~ slot) %}{% endfor %}

with side_by_side as (
    select
        candidates.risk_free_key,
        candidates.batch,
        candidates.month_number,
        {% for slot in slots %}
        coalesce(max(case when candidates.slot = {{ slot }} then candidates.excess end), 0)
            as excess_{{ slot }},
        {% endfor %}
        max(risk_free.total_return) as risk_free_return
    from {{ ref('candidate_months') }} as candidates
    inner join {{ ref('market_months') }} as risk_free
        on
            candidates.risk_free_key = risk_free.series_key
            and candidates.month_number = risk_free.month_number
    group by candidates.risk_free_key, candidates.batch, candidates.month_number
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
        indexes.batch,
        {% for slot in slots %}
        (fund.total_return - indexes.risk_free_return) * indexes.excess_{{ slot }}
            as product_{{ slot }},
        {% endfor %}
        fund.month_number
    from {{ ref('return_months') }} as fund
    inner join benchmarks on fund.series_key = benchmarks.series_key
    inner join side_by_side as indexes
        on
            benchmarks.risk_free_key = indexes.risk_free_key
            and fund.month_number = indexes.month_number
)

{{ trailing_sums(
    'monthly',
    ['fund_key', 'risk_free_key', 'batch'],
    products,
    var('mpt.windows'),
    ref('rating_span')
) }}
