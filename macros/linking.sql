{#
Carino's coefficient, from the growth of the portfolio and of the benchmark. Where the two are
nearly equal, its limit is more exact than the quotient.
#}
{% macro carino(portfolio, benchmark) -%}
case
            when least({{ portfolio }}, {{ benchmark }}) <= 0 then null
            when abs({{ portfolio }} - {{ benchmark }}) < 1e-5
                then 2 / ({{ portfolio }} + {{ benchmark }})
            else (ln({{ portfolio }}) - ln({{ benchmark }})) / ({{ portfolio }} - {{ benchmark }})
        end
{%- endmacro %}

{# Menchero's common factor M, from growth over the whole span, with its limit likewise. #}
{% macro menchero(portfolio, benchmark, periods) -%}
{% set root %}cast(1 as double) / {{ periods }}{% endset %}
case
            when least({{ portfolio }}, {{ benchmark }}) < 0 then null
            when abs({{ portfolio }} - {{ benchmark }}) < 1e-5
                then power(({{ portfolio }} + {{ benchmark }}) / 2, 1 - {{ root }})
            else
                ({{ portfolio }} - {{ benchmark }}) / {{ periods }}
                / (power({{ portfolio }}, {{ root }}) - power({{ benchmark }}, {{ root }}))
        end
{%- endmacro %}

{# A ratio of returns under the geometric method, a difference under the arithmetic. #}
{% macro relative_return(growth, base) -%}
{% if var('attribution.method') == 'geometric' -%}
{{ safe_divide(growth, base) }} - 1
{%- else -%}
{{ growth }} - {{ base }}
{%- endif %}
{%- endmacro %}

{# An aggregate: a sum that is unknown if any of its terms is. #}
{% macro sum_if_all_known(term) -%}
case when count({{ term }}) = count(*) then sum({{ term }}) end
{%- endmacro %}

{#
These three aggregate the periods of a scope, for a group or a security. The role is portfolio or
benchmark. Each row has that role's weight and return in one period, and the columns of
scope_shares. The weight is 0 in a period in which the role does not hold it.
#}
{% macro mean_weight(role) -%}
sum(share_of_days * {{ role }}_weight)
{%- endmacro %}

{% macro return_while_held(role) -%}
{% set growth %}case when {{ role }}_weight <> 0 then 1 + {{ role }}_return end{% endset %}
case when count({{ growth }}) > 0 then {{ product(growth) }} - 1 end
{%- endmacro %}

{% macro linked_contribution(role) -%}
sum({{ role }}_weight * {{ role }}_return * {{ role }}_growth_before)
{%- endmacro %}

{# An aggregate: effects of several levels or periods as one. Geometric ones compound. #}
{% macro combined_effect(effect) -%}
{% if var('attribution.method') == 'geometric' -%}
{% set growth %}(1 + {{ effect }}){% endset %}
case when count({{ effect }}) = count(*) then {{ product(growth) }} - 1 end
{%- else -%}
{{ sum_if_all_known(effect) }}
{%- endif %}
{%- endmacro %}

{# Whether a row is of the portfolio and the scope that a question asks about. #}
{% macro is_asked_scope(row) -%}
{{ row }}.portfolio_id = {{ literal(var('portfolio_id')) }}
        and {{ row }}.scope = {{ literal(var('scope', 'overall')) }}
        and {{ row }}.start_date = {{ literal(var('day')) }}
{%- endmacro %}

{# The columns of attribution_groups that add up over groups. #}
{% macro summed_in_attribution() -%}
portfolio_weight benchmark_weight portfolio_contribution benchmark_contribution
weighting selection interaction currency_effect total_effect
{%- endmacro %}
