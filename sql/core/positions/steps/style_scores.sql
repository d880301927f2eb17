-- Each stock's style score among the stocks of its geographic zone and size group (giant with
-- large, micro with small). A factor's score is its cap-weighted percentile: the cap below it, plus
-- half of the cap that ties with it. Value is half the forward earnings yield and half the other
-- yields; growth is half long-term earnings growth and half the other growth rates. A missing
-- factor has its weight shared among the others. Net growth is the growth score less the value
-- score. The style score is 100 and 200 at the two values of net growth that split the group's cap
-- into thirds.
-- grain: attributes_date, security_id
-- needs: securities.market_cap
-- columns: attributes_date date, security_id text, value_growth_score number

{% set other_yields = ['pb_yield', 'ps_yield', 'pc_yield', 'dividend_yield'] %}
{% set other_growth = [
    'earnings_growth', 'book_value_growth', 'sales_growth', 'cash_flow_growth',
] %}
{% set factors = ['earnings_yield', 'long_term_earnings_growth'] + other_yields + other_growth %}
{% set peers %}partition by attributes_date, zone, size_group{% endset %}

with grouped as (
    select
        stocks.*,
        case coalesce(stocks.cap_band, {{ cap_band('stocks.company_cap', 'cuts') }})
            when 'giant' then 1 when 'large' then 1 when 'mid' then 2 else 3
        end as size_group
    from {{ ref('stock_universe') }} as stocks
    inner join {{ ref('size_breakpoints') }} as cuts
        on stocks.attributes_date = cuts.attributes_date and stocks.zone = cuts.zone
),

percentiles as (
    select
        attributes_date,
        security_id,
        zone,
        size_group,
        {% for factor in factors %}
        {% set cap %}case when {{ factor }} is not null then counted_cap end{% endset %}
        100 * (
            sum({{ cap }}) over ({{ peers }} order by {{ factor }})
            - sum({{ cap }}) over ({{ peers }}, {{ factor }}) / 2
        ) / sum({{ cap }}) over ({{ peers }}) as {{ factor }},
        {% endfor %}
        counted_cap
    from grouped
),

halves as (
    select
        percentiles.*,
        {{ mean_of_known(other_yields) }} as other_yields,
        {{ mean_of_known(other_growth) }} as other_growth
    from percentiles
),

orientations as (
    select
        halves.*,
        {{ mean_of_known(['earnings_yield', 'other_yields']) }} as value_score,
        {{ mean_of_known(['long_term_earnings_growth', 'other_growth']) }} as growth_score
    from halves
),

netted as (
    select
        attributes_date,
        security_id,
        zone,
        size_group,
        counted_cap,
        {{ to_places('(growth_score - value_score)', 9) }} as net
    from orientations
),

stacked as (
    select
        netted.*,
        sum(counted_cap) over ({{ peers }} order by net) / sum(counted_cap) over ({{ peers }})
            as share_so_far
    from netted
    where net is not null
),

thresholds as (
    select
        stacked.*,
        min(case when 3 * share_so_far >= 1 - 1e-9 then net end) over ({{ peers }})
            as value_threshold,
        min(case when 3 * share_so_far >= 2 - 1e-9 then net end) over ({{ peers }})
            as growth_threshold
    from stacked
)

select
    attributes_date,
    security_id,
    100 * (
        1 + cast(net - value_threshold as double) / nullif(growth_threshold - value_threshold, 0)
    ) as value_growth_score
from thresholds
