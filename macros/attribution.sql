{# Growth between two marks of one series, or NULL unless it covers the whole span or ends in a total loss inside it. #}
{% macro growth_between(earlier, later) -%}
case
            when {{ earlier }}.run = {{ later }}.run and (not {{ later }}.is_past_end or {{ later }}.wipeouts > {{ earlier }}.wipeouts)
                then {{ growth(later ~ '.log_level - ' ~ earlier ~ '.log_level', later ~ '.wipeouts - ' ~ earlier ~ '.wipeouts') }}
        end
{%- endmacro %}

{# The last day that a daily series ending on `day` speaks for: the month's end if it is finished, else the weekend. #}
{% macro rests_until(day, calendar) -%}
case
            when {{ days(day, calendar ~ '.month_end') }} <= {{ calendar }}.closing_days then {{ calendar }}.month_end
            when {{ weekday(day) }} = 4 then {{ add_days(day, 2) }}
            else {{ day }}
        end
{%- endmacro %}

{# Carino's coefficient. Where the returns nearly meet, its limit is more exact than the quotient. #}
{% macro carino(portfolio, benchmark) -%}
case
            when least({{ portfolio }}, {{ benchmark }}) <= 0 then null
            when abs({{ portfolio }} - {{ benchmark }}) < 1e-5 then 2 / ({{ portfolio }} + {{ benchmark }})
            else (ln({{ portfolio }}) - ln({{ benchmark }})) / ({{ portfolio }} - {{ benchmark }})
        end
{%- endmacro %}

{# Menchero's common factor M, from growth over the whole span, with its limit likewise. #}
{% macro menchero(portfolio, benchmark, periods) -%}
{% set root = 'cast(1 as double) / ' ~ periods %}
case
            when least({{ portfolio }}, {{ benchmark }}) < 0 then null
            when abs({{ portfolio }} - {{ benchmark }}) < 1e-5 then power(({{ portfolio }} + {{ benchmark }}) / 2, 1 - {{ root }})
            else ({{ portfolio }} - {{ benchmark }}) / {{ periods }} / (power({{ portfolio }}, {{ root }}) - power({{ benchmark }}, {{ root }}))
        end
{%- endmacro %}

{# A difference of returns under the arithmetic method, a ratio under the geometric. #}
{% macro relative_return(growth, base) -%}
{% if var('attribution.method') == 'geometric' %}{{ safe_divide(growth, base) }} - 1{% else %}{{ growth }} - {{ base }}{% endif %}
{%- endmacro %}
