-- The regression on the candidate with the highest R-squared. A tie, to within 1e-12, goes to the first id.
-- grain: fund_key, as_of_month, months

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

-- A candidate's fit is its R-squared.
fitted as (
    select
        products.*,
        {% for slot in slots %}
        {% set covariation = '(products.product_%d - fund.months * fund.fund_mean * indexes.mean_%d)' | format(slot, slot) %}
        {{ covariation }} * {{ covariation }} / (indexes.variation_{{ slot }} * fund.fund_variation) as fit_{{ slot }},
        {% endfor %}
        fund.fund_mean,
        fund.fund_variation
    from {{ ref('candidate_products') }} as products
    inner join {{ ref('fund_moments') }} as fund
        on
            products.fund_key = fund.fund_key
            and products.risk_free_key = fund.risk_free_key
            and products.as_of_month = fund.as_of_month
            and products.months = fund.months
    inner join side_by_side as indexes
        on
            products.risk_free_key = indexes.risk_free_key
            and products.batch = indexes.batch
            and products.as_of_month = indexes.as_of_month
            and products.months = indexes.months
    where fund.fund_variation > 0
),

topped as (
    select
        fitted.*,
        greatest(-1{% for slot in slots %}, fitted.fit_{{ slot }}{% endfor %}) as best
    from fitted
),

batch_winners as (
    select
        fund_key,
        risk_free_key,
        batch,
        as_of_month,
        months,
        fund_mean,
        fund_variation,
        best,
        case {% for slot in slots %}when fit_{{ slot }} >= best - 1e-12 then {{ slot }} {% endfor %}end as slot,
        case {% for slot in slots %}when fit_{{ slot }} >= best - 1e-12 then product_{{ slot }} {% endfor %}end
            as cross_product
    from topped
),

rivals as (
    select
        batch_winners.*,
        max(best) over (partition by fund_key, as_of_month, months) as best_of_all
    from batch_winners
),

winners as (
    select
        won.fund_key,
        won.as_of_month,
        won.months,
        won.fund_mean,
        won.fund_variation,
        market.index_key,
        market.index_mean,
        market.index_variation,
        won.cross_product - won.months * won.fund_mean * market.index_mean as covariation
    from rivals as won
    inner join {{ ref('candidate_moments') }} as market
        on
            won.risk_free_key = market.risk_free_key
            and won.batch = market.batch
            and won.slot = market.slot
            and won.as_of_month = market.as_of_month
            and won.months = market.months
    where won.best >= won.best_of_all - 1e-12
    qualify row_number() over (partition by won.fund_key, won.as_of_month, won.months order by won.batch) = 1
)

select
    winners.fund_key,
    winners.as_of_month,
    winners.months,
    winners.index_key,
    {{ regression('winners') }}
from winners
