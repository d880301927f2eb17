{#
An aggregate: the share of the gross weight that meets a condition.
#}
{% macro coverage(weight, condition) -%}
sum(case when {{ condition }} then abs({{ weight }}) else 0 end) / sum(abs({{ weight }}))
{%- endmacro %}

{#
An aggregate: the weighted expense ratio of some funds and cash. Cash costs nothing. Funds without a
ratio are assumed to cost the average of the other funds, so it is NULL if no fund has a ratio.
#}
{% macro weighted_expense(weight, ratio, is_cash) -%}
{% set has_ratio %}{{ ratio }} is not null{% endset %}
case
            when count({{ ratio }}) > 0
                then sum({{ weight }} * {{ ratio }})
                * {{ coverage(weight, has_ratio ~ ' or not ' ~ is_cash) }}
                / {{ coverage(weight, has_ratio) }}
            when bool_and({{ is_cash }}) then 0
        end
{%- endmacro %}

{# How a message names a mix: its id, and the date of its weights if they have one. #}
{% macro mix_label(row) -%}
{{ row }}.mix_id || coalesce(' on ' || cast({{ row }}.date as varchar), '')
{%- endmacro %}

{# What a mix's weights add up to, in the unit that they seem to have been given in. #}
{% macro mix_total(total) -%}
case when {{ total }} > 3 then {{ number(total) }} else {{ percent(total) }} end
{%- endmacro %}
