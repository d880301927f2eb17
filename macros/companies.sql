{# A name as company words, without the state or the class of share that lists add to it. #}
{% macro issuer_words(name) -%}
{% set without_state %}regexp_replace({{ name }}, ' */[A-Za-z ]{2,4}/? *$', ''){% endset %}
regexp_replace(
            {{ company_words(plain_words(without_state)) }},
            '( (com|common|stock|stk|ordinary|shares|shs|new|reit|(class|cl|series) [a-c]))+$', ''
        )
{%- endmacro %}

{#
Similar names, or the same with the surname first, as the SEC has them: Lilly Eli, Price T Rowe.
#}
{% macro names_agree(one, other) -%}
({{ are_like_names(one, other) }} or (
            strpos(' ' || {{ one }} || ' ', ' ' || split_part({{ other }}, ' ', 1) || ' ') > 0
            and strpos(replace({{ other }}, ' ', ''), split_part({{ one }}, ' ', 1)) > 0
        ))
{%- endmacro %}

{# Whether a ratio is within a factor of 1, either way. #}
{% macro is_within(ratio, factor) -%}
({{ ratio }}) between 1 / cast({{ factor }} as double) and {{ factor }}
{%- endmacro %}

{# Whether a report was filed under 18 months before a day. #}
{% macro is_recent(filed_on, day) -%}
({{ month_of(day) }} - {{ month_of(filed_on) }} < 18)
{%- endmacro %}

{# The power of a thousand that brings a count to about the expected one, if there is one. #}
{% macro scale_of(stated, expected) -%}
case
            {% for scale in ['1e3', '1e6', '1e-3'] %}
            {% set ratio %}{{ expected }} / {{ stated }} / {{ scale }}{% endset %}
            when {{ is_within(ratio, 2) }} then {{ scale }}
            {% endfor %}
        end
{%- endmacro %}

{# The attributes that company_rows fills. #}
{% macro company_columns() -%}
company_id name sector country market_cap pe pb ps pc dividend_yield earnings_growth
book_value_growth sales_growth cash_flow_growth past_earnings_growth roe net_margin
{%- endmacro %}
