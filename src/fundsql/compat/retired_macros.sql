{# Macros of releases 1.0.0 and 1.1.0 that none of our models uses. Users' models may, so they stay as they were. #}

{% macro growth(log_growth, wipeouts) -%}
case when {{ wipeouts }} > 0 then 0 else exp({{ log_growth }}) end
{%- endmacro %}

{% macro regression(row) -%}
{% set slope = 'case when ' ~ row ~ '.fund_variation > 0 then ' ~ safe_divide(row ~ '.covariation', row ~ '.index_variation') ~ ' end' %}
12 * ({{ row }}.fund_mean - ({{ slope }}) * {{ row }}.index_mean) as alpha,
    {{ slope }} as beta,
    case
        when {{ row }}.fund_variation > 0 and {{ row }}.index_variation > 0
            then least(1, {{ row }}.covariation * {{ row }}.covariation / ({{ row }}.fund_variation * {{ row }}.index_variation))
    end as r_squared
{%- endmacro %}

{% macro style_box(size, column) -%}
case when {{ size }} >= 200 - 1e-9 then 'Large ' when {{ size }} >= 100 - 1e-9 then 'Mid ' when {{ size }} is not null then 'Small ' end
        || {{ column }}
{%- endmacro %}

{% macro walk(edges, shares) -%}
{% set instrument = "case when walk.instrument = 'security' then edges.instrument else walk.instrument end" %}
    select
        scope_key, parent_key as root_key, child_key as node_key, 1 as depth, instrument, direction, {{ shares | join(', ') }}
    from {{ edges }}
    where is_root
    union all
    select {{ merging() }}
        walk.scope_key, walk.root_key, edges.child_key, walk.depth + 1,
        {{ instrument }},
        walk.direction * edges.direction,
{% for share in shares %}
        {{ merged(
            'sum',
            'walk.' ~ share ~ ' * edges.' ~ share,
            'walk.scope_key, walk.root_key, edges.child_key, walk.direction * edges.direction, ' ~ instrument
        ) }}{{ ',' if not loop.last }}
{% endfor %}
    from walk
    inner join {{ edges }} as edges on walk.scope_key = edges.scope_key and walk.node_key = edges.parent_key
    where walk.depth < {{ var('max_depth') }}
{%- endmacro %}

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

{% macro owned(ratio) -%}
{{ positive_yield('coalesce(' ~ ratio ~ ', forward_' ~ ratio ~ ')') }}
{%- endmacro %}

{% macro completed_input(name, given, feeds, tickers) -%}
{% set table = var('contract')[name] %}
{% set filed = {
    'holdings': 'portfolio_id date security_id market_value value_currency shares instrument exposure delta underlying_id name isin cusip ticker asset_class country currency price coupon maturity_date bond_sector lending_collateral',
    'funds': 'fund_id name portfolio_id ticker',
    'returns': 'id date total_return currency',
    'portfolios': 'portfolio_id name',
    'bond_surveys': 'portfolio_id date effective_duration below_investment_grade',
} %}
{% set ids = var('ticker_columns').get(name, {}) if tickers else {} %}
select
{% for column in table.names %}
{% if column in ids %}
    coalesce(by_{{ column }}.{{ ids[column] }}, given.{{ column }}) as {{ column }},
{% else %}
    given.{{ column }},
{% endif %}
{% endfor %}
    given.source_key,
    given.source_row,
    given.from_publisher
from {{ given }} as given
{% for column in ids %}
left join {{ tickers }} as by_{{ column }} on upper(given.{{ column }}) = by_{{ column }}.ticker
{% endfor %}
{% for raw, relation in feeds %}
union all
select
{% for column in table.columns %}
{% set is_fed = raw != 'nport_filings' or column.name in filed[name].split() %}
    cast({{ column.name if is_fed else 'null' }} as {{ column.sql_type }}) as {{ column.name }},
{% endfor %}
    cast(source_key as integer) as source_key,
    cast(source_row as integer) as source_row,
    true as from_publisher
from {{ relation }}
{% endfor %}
{%- endmacro %}
