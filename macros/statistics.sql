{#
The portfolio statistics. Each is a weighted sum of `top` over a weighted sum of `bottom`, across the eligible
positions that have both.

Price ratios are harmonic means of the positive ratios, and market cap is a geometric mean.
Growth is share-weighted: the earnings that a portfolio owns of a stock are its weight over its P/E, so the growth
of their sum is each growth rate weighted by the earnings yield. So too for book value, sales and cash flow.
Past growth ends at today's earnings, so it compares their sum with the sum of three years before.
A derivative brings no dividends, shares, par or known maturity, and a coupon only if one is reported.

The caller is given the statistic's name, eligibility, top, bottom and the pattern that finishes their ratio.
#}
{% macro each_statistic() -%}
{% set stocks = "asset_class = 'stock'" %}
{% set shares = stocks ~ " and instrument = 'security'" %}
{% set bonds = "asset_class = 'bond' and instrument = 'security'" %}
{% for name in ['size_score', 'value_growth_score', 'debt_to_capital', 'roa', 'roe', 'net_margin'] %}
{{ caller(name, stocks, name, '1', '%s') }}
{% endfor %}
{% for name in ['pe', 'pb', 'ps', 'pc', 'forward_pe', 'forward_pb', 'forward_ps', 'forward_pc'] %}
{{ caller(name, stocks, '1', positive_yield(name), '%s') }}
{% endfor %}
{% for name, ratio in [
    ('long_term_earnings_growth', 'pe'),
    ('earnings_growth', 'pe'),
    ('book_value_growth', 'pb'),
    ('sales_growth', 'ps'),
    ('cash_flow_growth', 'pc'),
] %}
{{ caller(name, shares, name ~ ' * ' ~ owned(ratio), owned(ratio), '%s') }}
{% endfor %}
{{ caller(
    'past_earnings_growth', stocks, owned('pe'),
    'case when past_earnings_growth > -1 then ' ~ owned('pe') ~ ' / power(1 + past_earnings_growth, 3) end',
    'power(%s, cast(1 as double) / 3) - 1',
) }}
{{ caller('market_cap', stocks, 'case when market_cap > 0 then ln(market_cap) end', '1', 'exp(%s)') }}
{{ caller('dividend_yield', shares, 'dividend_yield', '1', '%s') }}
{{ caller('coupon', "asset_class = 'bond' and (instrument = 'security' or has_coupon)", 'coupon', '1', '%s') }}
{{ caller('price', bonds, 'price', '1', '%s') }}
{{ caller('maturity', bonds, 'maturity_top', '1', '%s') }}
{{ caller('emerging_market', "asset_class not in ('cash', 'other')", 'cast(emerging_market as integer)', '1', '%s') }}
{% for name in ['illiquid', 'exotic', 'inverse_floater'] %}
{{ caller(name, "asset_class <> 'cash' and instrument <> 'offset'", 'cast(' ~ name ~ ' as integer)', '1', '%s') }}
{% endfor %}
{%- endmacro %}

{# The earnings, book value, sales or cash flow that a unit of weight owns. #}
{% macro owned(ratio) -%}
{{ positive_yield('coalesce(' ~ ratio ~ ', forward_' ~ ratio ~ ')') }}
{%- endmacro %}

{% macro positive_yield(ratio) -%}
case when {{ ratio }} > 0 then 1 / {{ ratio }} end
{%- endmacro %}
