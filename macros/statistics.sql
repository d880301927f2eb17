{#
The portfolio statistics. Each is a weighted sum of `top` over a weighted sum of `bottom`, across the eligible
positions that have both.

Price ratios are harmonic means of the positive ratios, and market cap is a geometric mean.
Growth is share-weighted: the earnings that a portfolio owns of a stock are its weight over its P/E, so the growth
of their sum is each growth rate weighted by the earnings yield. So too for book value, sales and cash flow.
A derivative brings no dividends, shares, par or known maturity, and a coupon only if one is reported.

The caller is given the statistic's name, eligibility, top, bottom and the function that finishes it.
#}
{% macro each_statistic() -%}
{% set stocks = "asset_class = 'stock'" %}
{% set shares = stocks ~ " and instrument = 'security'" %}
{% set bonds = "asset_class = 'bond' and instrument = 'security'" %}
{% for name in ['size_score', 'value_growth_score', 'debt_to_capital', 'roa', 'roe', 'net_margin'] %}
{{ caller(name, stocks, name, '1', '') }}
{% endfor %}
{% for name in ['pe', 'pb', 'ps', 'pc', 'forward_pe', 'forward_pb', 'forward_ps', 'forward_pc'] %}
{{ caller(name, stocks, '1', positive_yield(name), '') }}
{% endfor %}
{% for name, ratio, eligible in [
    ('long_term_earnings_growth', 'pe', shares),
    ('earnings_growth', 'pe', shares),
    ('book_value_growth', 'pb', shares),
    ('sales_growth', 'ps', shares),
    ('cash_flow_growth', 'pc', shares),
    ('past_earnings_growth', 'pe', stocks),
] %}
{% set owned = positive_yield('coalesce(' ~ ratio ~ ', forward_' ~ ratio ~ ')') %}
{{ caller(name, eligible, name ~ ' * ' ~ owned, owned, '') }}
{% endfor %}
{{ caller('market_cap', stocks, 'case when market_cap > 0 then ln(market_cap) end', '1', 'exp') }}
{{ caller('dividend_yield', shares, 'dividend_yield', '1', '') }}
{{ caller('coupon', "asset_class = 'bond' and (instrument = 'security' or coupon is not null)", 'coupon', '1', '') }}
{{ caller('price', bonds, 'price', '1', '') }}
{{ caller('maturity', bonds, 'years_to_maturity', '1', '') }}
{{ caller('emerging_market', "asset_class not in ('cash', 'other')", 'cast(emerging_market as integer)', '1', '') }}
{% for name in ['illiquid', 'exotic', 'inverse_floater'] %}
{{ caller(name, "asset_class <> 'cash' and instrument <> 'offset'", 'cast(' ~ name ~ ' as integer)', '1', '') }}
{% endfor %}
{%- endmacro %}

{% macro positive_yield(ratio) -%}
case when {{ ratio }} > 0 then 1 / {{ ratio }} end
{%- endmacro %}
