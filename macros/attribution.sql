{#
Growth between two levels of one series. It is NULL unless the series covers the whole span, or
ends in a total loss inside it.
#}
{% macro growth_between(earlier, later) -%}
case
            when {{ earlier }}.run = {{ later }}.run
                then case
                    when {{ later }}.wipeouts > {{ earlier }}.wipeouts then 0
                    when not {{ later }}.is_past_end
                        then exp({{ later }}.log_level - {{ earlier }}.log_level)
                end
        end
{%- endmacro %}

{# What a held fund's level is multiplied by from one date to another, forward or backward. #}
{% macro level_ratio(start, finish) -%}
case
            when {{ start }}.run = {{ finish }}.run
                then exp({{ finish }}.log_level - {{ start }}.log_level)
        end
{%- endmacro %}

{#
Whether drifted weights keep their sign, and are a large enough share of the gross to divide by.
#}
{% macro has_net_weight(before, after, gross) -%}
(
            {{ before }} * {{ after }} > 0
            and abs({{ after }})
            >= {{ literal(var('attribution.min_net_share')) }} * {{ gross }} - 1e-12
        )
{%- endmacro %}

{#
The last day that a daily series ending on `day` covers: the month's end if the month is finished,
else the end of the weekend.
#}
{% macro rests_until(day, calendar) -%}
case
            when {{ days(day, calendar ~ '.month_end') }} <= {{ calendar }}.closing_days
                then {{ calendar }}.month_end
            when {{ weekday(day) }} = 4 then {{ add_days(day, 2) }}
            else {{ day }}
        end
{%- endmacro %}

{#
Whether a row of period_positions is included in the attribution. A held fund is an exception unless
it has a row in attributable_periods, which is joined as `attributable`.
#}
{% macro is_kept(position, attributable) -%}
(
            {{ position }}.excluded_reason is null and (
                {{ position }}.held_period_key is null
                or {{ attributable }}.holding_period_key is not null
            )
        )
{%- endmacro %}

{# The id under which a row of security_weights is shown, with `held` its row of security_series. #}
{% macro attributed_id(member, held) -%}
case {{ member }}.description_key
            when 0 then '(unlisted)'
            when -1 then '(cash offset)'
            else {{ held }}.security_id
        end
{%- endmacro %}

{# Why a position has no rescaled weight. Without a reason of its own, it is a held fund's. #}
{% macro exception_reason(own_reasons) -%}
coalesce({{ own_reasons }}, 'it is, or is held through, a fund that is left out')
{%- endmacro %}
