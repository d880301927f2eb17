-- The asked fund's and its index's excess returns, over the window that a regression is fitted to.
-- grain: month_number
-- kind: query

select
    fund.month_number,
    fund.total_return - risk_free.total_return as fund_excess,
    market.total_return - risk_free.total_return as index_excess
from {{ ref('fund_rating_months') }} as asked
inner join {{ ref('funds') }} as funds on asked.fund_key = funds.fund_key
inner join {{ ref('return_months') }} as fund on asked.series_key = fund.series_key
{% for alias, key in [('market', 'index_key'), ('risk_free', 'risk_free_key')] %}
inner join {{ ref('return_months') }} as {{ alias }}
    on asked.{{ key }} = {{ alias }}.series_key and fund.month_number = {{ alias }}.month_number
{% endfor %}
where
    funds.fund_id = {{ literal(var('fund_id')) }} and asked.as_of_month = {{ var('month') }}
    and asked.as_of_month - fund.month_number between 0 and {{ var('months') }} - 1
