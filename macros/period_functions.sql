{#
The index of a row of measured_series in a function with the parameter `against`: the series of that
id, which is joined as `named`, else its category's average, or its own index if `against` is not
given.
#}
{% macro asked_index_key(measured, named) -%}
coalesce(
            case
                when {{ argument('against') }} is null then {{ measured }}.index_key
                when {{ named }}.series_key is not null then {{ named }}.series_key
                when {{ text_argument('against') }} = 'category'
                    then {{ average_key(measured ~ '.category_key') }}
            end,
            -1
        )
{%- endmacro %}

{# NULL for text that is no date. Postgres refuses such an argument before the function sees it. #}
{% macro date_argument(parameter) -%}
{{ 'cast' if var('dialect') == 'postgres' else 'try_cast' }}({{ argument(parameter) }} as date)
{%- endmacro %}

{# The monthly returns between the two dates. The bounds are constants, so they reach the scan. #}
{% macro asked_months(monthly_returns) -%}
(
        select * from {{ monthly_returns }}
        where
            month_number >= coalesce({{ month_of(date_argument('from_date')) }}, 0)
            and month_number <= coalesce({{ month_of(date_argument('to_date')) }}, 99999)
    )
{%- endmacro %}

{% macro text_argument(parameter) -%}
cast({{ argument(parameter) }} as varchar)
{%- endmacro %}

{# Why a row of period_subjects or rolling_windows has no figures that need its index. #}
{% macro lacks_asked_index(subject) -%}
case
            when {{ subject }}.index_key <> -1
                then {{ short_history(
                    'index return', subject ~ '.index_history', subject ~ '.last_month',
                    subject ~ '.months'
                ) }}
            when {{ argument('against') }} is null then 'it has no index'
            when {{ text_argument('against') }} = 'category' then 'it has no category'
            else {{ say("no series has the id '{}'", argument('against')) }}
        end
{%- endmacro %}

{% macro lacks_asked_risk_free(subject) -%}
case
            when {{ subject }}.risk_free_key = -1 then 'it has no risk-free series'
            else {{ short_history(
                'risk-free return', subject ~ '.risk_free_history', subject ~ '.last_month',
                subject ~ '.months'
            ) }}
        end
{%- endmacro %}

{# Fewer months than this give no statistics. #}
{% macro fewest_months() -%}
6
{%- endmacro %}
