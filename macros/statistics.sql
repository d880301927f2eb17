{#
Repeats a block for each statistic that the model statistic_terms defines, with its
name and the one of its terms that is always 1, if either is.
#}
{% macro for_each_statistic() -%}
{% for name in [
    'size_score', 'value_growth_score', 'debt_to_capital', 'roa', 'roe', 'net_margin', 'market_cap',
    'dividend_yield', 'coupon', 'price', 'maturity',
    'emerging_market', 'illiquid', 'exotic', 'inverse_floater',
] %}
{{ caller(name, 'denominator') }}
{% endfor %}
{% for name in ['pe', 'pb', 'ps', 'pc', 'forward_pe', 'forward_pb', 'forward_ps', 'forward_pc'] %}
{{ caller(name, 'numerator') }}
{% endfor %}
{% for name in [
    'long_term_earnings_growth', 'earnings_growth', 'book_value_growth', 'sales_growth',
    'cash_flow_growth', 'past_earnings_growth',
] %}
{{ caller(name, none) }}
{% endfor %}
{%- endmacro %}

{% macro positive_yield(ratio) -%}
case when {{ ratio }} > 0 then 1 / {{ ratio }} end
{%- endmacro %}
