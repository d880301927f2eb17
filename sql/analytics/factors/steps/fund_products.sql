-- X'y of each complete window: the sum of the fund's return times the value of each term of the
-- model. The return is in excess of the sample's risk-free series. The terms are in separate
-- columns, so that a fund's month is read once. Months are shifted forward and back as in
-- factor_products.
-- grain: model_key, fund_key, as_of_month, months

{% set slots = [var('regression_slots'), var('style_slots')] | max %}
{% set figures = [] %}
{% for slot in range(slots + 1) %}{% set _ = figures.append('figure_' ~ slot) %}{% endfor %}

with factors as (
    select
        sample_key,
        model_key as batch,
        month_number + months_behind as month_number,
        {{ side_by_side('figure', 'slot', slots, 'figure') }}
    from {{ ref('factor_months') }}
    group by 1, 2, 3
),

sample_months as (
    select distinct
        sample_key,
        months_behind,
        month_number,
        risk_free_return
    from {{ ref('factor_months') }}
),

sampled_funds as (
    select distinct
        fund_key,
        series_key,
        sample_key
    from {{ ref('fund_model_months') }}
),

monthly as (
    select
        funds.fund_key,
        funds.sample_key,
        fund.month_number + sample_months.months_behind as month_number,
        fund.total_return - sample_months.risk_free_return as excess
    from {{ ref('return_months') }} as fund
    inner join sampled_funds as funds on fund.series_key = funds.series_key
    inner join sample_months
        on
            funds.sample_key = sample_months.sample_key
            and fund.month_number = sample_months.month_number
),

sums as (
    {{ trailing_products(
        'monthly', ['fund_key'], 'excess', 'factors', 'sample_key', figures,
        var('mpt.windows'), ref('rating_span'),
    ) }}
)

select
    windows.model_key,
    windows.fund_key,
    windows.as_of_month,
    windows.months,
    windows.method,
    windows.sample_key,
    {% for slot in range(slots + 1) %}
    sums.product_{{ slot }},
    {% endfor %}
    sums.squares,
    {{ variation('sums.squares', 'sums.total', 'sums.months') }} as fund_variation
from sums
inner join {{ ref('model_spans') }} as models on sums.batch = models.model_key
inner join {{ ref('model_windows') }} as windows
    on
        sums.batch = windows.model_key and sums.fund_key = windows.fund_key
        and sums.as_of_month - models.months_behind = windows.as_of_month
        and sums.months = windows.months and sums.sample_key = windows.sample_key
where windows.lack is null
