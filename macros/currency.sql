{# Where nothing is to be converted, the steps that convert have no rows. #}
{% macro is_converting() -%}
{{ 'true' if var('currency') else 'false' }}
{%- endmacro %}

{% macro run_currency() -%}
cast({{ literal(var('currency')) }} as varchar)
{%- endmacro %}

{# What one of a unit is worth in its main currency. #}
{% macro unit_size(unit) -%}
case when {{ unit }} in ('GBX', 'ZAC', 'ILA') then 1e-2 else 1e0 end
{%- endmacro %}

{# Joins conversion_rates as `name`, for a unit on a day. `rate_of` then reads it. #}
{% macro join_rate(rates, name, unit, day) -%}
left join {{ rates }} as {{ name }}
        on {{ main_currency(unit) }} = {{ name }}.currency and {{ day }} = {{ name }}.date
{%- endmacro %}

{# What one of a unit is worth in the run's currency, or NULL. No unit means the run's own. #}
{% macro rate_of(name, unit) -%}
({{ unit_size(unit) }} * case
            when {{ main_currency(unit) }} <> {{ run_currency() }} then {{ name }}.rate else 1
        end)
{%- endmacro %}

{# The words for a rate that is missing, or NULL if it is not. #}
{% macro lacks_rate(name, unit, day) -%}
case
            when {{ rate_of(name, unit) }} is null
                then {{ say('no {}/{} rate for {}', main_currency(unit), run_currency(), day) }}
        end
{%- endmacro %}

{# Joins missing_rates as `name`, for the month before a series' unbroken history. #}
{% macro join_missing_rate(missing, name, key, last_month, first_month) -%}
left join {{ missing }} as {{ name }}
    on
        {{ key }} = {{ name }}.series_key
        and coalesce({{ first_month }} - 1, {{ last_month }}) = {{ name }}.month_number
{%- endmacro %}
