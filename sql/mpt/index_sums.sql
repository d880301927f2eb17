-- The sums over each window that MPT and risk statistics come from. Excess returns are arithmetic here.
-- grain: fund_key, risk_free_key, index_key, as_of_month, months
-- kind: view

{% set sums = [
    'fund_return', 'fund_square', 'excess', 'excess_square', 'shortfall_square',
    'index_excess', 'index_square', 'cross_product', 'active', 'active_square',
    'up_months', 'up_fund_log', 'up_fund_wipeouts', 'up_index_log', 'up_index_wipeouts',
    'down_months', 'down_fund_log', 'down_fund_wipeouts', 'down_index_log', 'down_index_wipeouts',
] %}

with aligned as (
    select
        pairings.fund_key,
        pairings.risk_free_key,
        pairings.index_key,
        fund.month_number,
        fund.total_return as fund_return,
        {{ log_growth('fund.total_return') }} as fund_log,
        fund.total_return - risk_free.total_return as excess,
        fund.total_return - market.total_return as active,
        market.total_return as index_return,
        market.log_growth as index_log,
        market.total_return - risk_free.total_return as index_excess
    from {{ ref('return_months') }} as fund
    inner join {{ ref('fund_pairings') }} as pairings on fund.series_key = pairings.series_key
    left join {{ ref('market_months') }} as risk_free
        on pairings.risk_free_key = risk_free.series_key and fund.month_number = risk_free.month_number
    left join {{ ref('market_months') }} as market
        on pairings.index_key = market.series_key and fund.month_number = market.month_number
),

monthly as (
    select
        fund_key,
        risk_free_key,
        index_key,
        month_number,
        fund_return,
        excess,
        index_excess,
        active,
        {% for direction, test in [('up', 'index_return > 0'), ('down', 'index_return < 0')] %}
        case when {{ test }} then 1 else 0 end as {{ direction }}_months,
        case when {{ test }} then fund_log else 0 end as {{ direction }}_fund_log,
        case when {{ test }} then {{ wipeout('fund_return') }} else 0 end as {{ direction }}_fund_wipeouts,
        case when {{ test }} then index_log else 0 end as {{ direction }}_index_log,
        case when {{ test }} then {{ wipeout('index_return') }} else 0 end as {{ direction }}_index_wipeouts,
        {% endfor %}
        fund_return * fund_return as fund_square,
        excess * excess as excess_square,
        case when excess < 0 then excess * excess else 0 end as shortfall_square,
        index_excess * index_excess as index_square,
        excess * index_excess as cross_product,
        active * active as active_square
    from aligned
)

{{ trailing_sums('monthly', ['fund_key', 'risk_free_key', 'index_key'], sums, var('mpt.windows'), ref('rating_span')) }}
