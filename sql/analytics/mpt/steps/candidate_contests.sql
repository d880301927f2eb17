-- Each fund's moments with the candidate index that has the highest R-squared. A tie, to within
-- 1e-12, goes to the first id. In plain SQL, that is the first row of each fund and window in
--     order by regr_r2(excess, index_excess) desc, index_id
-- Here the candidate indexes of a batch are in separate columns, so there is no row for each fund
-- and index. tests/models/test_fast_forms.py checks that the two forms are equal.
-- grain: fund_key, as_of_month, months
-- kind: view

{% set slots = range(var('index_slots')) %}

with side_by_side as (
    select
        risk_free_key,
        batch,
        as_of_month,
        {% for slot in slots %}
        max(case when slot = {{ slot }} then index_mean end) as mean_{{ slot }},
        max(case when slot = {{ slot }} then index_variation end) as variation_{{ slot }},
        {% endfor %}
        months
    from {{ ref('candidate_moments') }}
    group by risk_free_key, batch, as_of_month, months
),

covariations as (
    select
        products.fund_key,
        products.risk_free_key,
        products.batch,
        products.as_of_month,
        products.months,
        {% for slot in slots %}
        products.product_{{ slot }} - products.total * indexes.mean_{{ slot }}
            as covariation_{{ slot }},
        indexes.variation_{{ slot }},
        {% endfor %}
        nullif({{ variation('products.squares', 'products.total', 'products.months') }}, 0)
            as fund_variation
    from {{ ref('candidate_products') }} as products
    inner join side_by_side as indexes
        on
            products.risk_free_key = indexes.risk_free_key
            and products.batch = indexes.batch
            and products.as_of_month = indexes.as_of_month
            and products.months = indexes.months
    {{ computed_once() }}
),

fitted as (
    select
        {% for slot in slots %}
        covariation_{{ slot }} * covariation_{{ slot }} / (variation_{{ slot }} * fund_variation)
            as r_squared_{{ slot }},
        {% endfor %}
        covariations.*
    from covariations
    {{ computed_once() }}
),

topped as (
    select
        fitted.*,
        greatest(-1{% for slot in slots %}, r_squared_{{ slot }}{% endfor %}) as highest
    from fitted
    {{ computed_once() }}
),

batch_winners as (
    select
        fund_key,
        risk_free_key,
        batch,
        as_of_month,
        months,
        highest,
        case
            {% for slot in slots %}
            when r_squared_{{ slot }} >= highest - 1e-12 then {{ slot }}
            {% endfor %}
        end as slot,
        case
            {% for slot in slots %}
            when r_squared_{{ slot }} >= highest - 1e-12 then covariation_{{ slot }}
            {% endfor %}
        end as covariation
    from topped
    {{ computed_once() }}
),

-- The complete windows are picked only here, where a row is narrow enough to join.
compared as (
    select
        won.*,
        fund.fund_mean,
        fund.fund_variation,
        max(won.highest) over (partition by won.fund_key, won.as_of_month, won.months)
            as highest_of_all
    from batch_winners as won
    inner join {{ ref('fund_moments') }} as fund
        on
            won.fund_key = fund.fund_key
            and won.risk_free_key = fund.risk_free_key
            and won.as_of_month = fund.as_of_month
            and won.months = fund.months
    where fund.fund_variation > 0
)

select
    won.fund_key,
    won.as_of_month,
    won.months,
    market.index_key,
    won.fund_mean,
    market.index_mean,
    won.fund_variation,
    market.index_variation,
    won.covariation
from compared as won
inner join {{ ref('candidate_moments') }} as market
    on
        won.risk_free_key = market.risk_free_key
        and won.batch = market.batch
        and won.slot = market.slot
        and won.as_of_month = market.as_of_month
        and won.months = market.months
where won.highest >= won.highest_of_all - 1e-12
qualify
    row_number() over (partition by won.fund_key, won.as_of_month, won.months order by won.batch)
    = 1
