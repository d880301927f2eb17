{% macro sign_of(payoff) -%}
case lower({{ payoff }}) when 'long' then 1 when 'short' then -1 end
{%- endmacro %}

{# A filing's name for a holding: its title, unless that says only what kind of security it is. #}
{% macro holding_name(line) -%}
{% set kinds = [
    'com|common|ord|ordinary|registered|reg|sponsored|spon|ads|adr|gdr|reit|new|npv|par|value|of',
    'stock|stk|shares?|shs|units?|equity|preferred|pfd|class|cl|series',
    'corporate|corp|municipal|bonds?|notes?|term|loan|mutual|funds?|etf',
    '(class|cl|series) [a-z]|(usd|eur|gbp|chf|par|value)[ $]*[0-9.]*',
] | join('|') %}
coalesce(case
            when
                not regexp_matches(lower({{ line }}.title), '^(({{ kinds }})([^a-z0-9]+|$))+$')
                then {{ line }}.title
        end, {{ line }}.issuer, {{ line }}.title, 'Unnamed')
{%- endmacro %}

{# The class of a filed asset category. A derivative's is that of its underlying. #}
{% macro filed_class(asset_kind) -%}
case
            when {{ asset_kind }} in ('EC', 'DE') then 'stock'
            when {{ asset_kind }} = 'EP' then 'preferred'
            when {{ asset_kind }} in ('DBT', 'LON', 'ABS-MBS', 'ABS-CBDO', 'ABS-O', 'DIR', 'DCR')
                then 'bond'
            when {{ asset_kind }} in ('STIV', 'RA', 'ABS-APCP', 'DFE') then 'cash'
            when {{ asset_kind }} in ('COMM', 'RE', 'SN', 'DCO', 'DO') then 'other'
        end
{%- endmacro %}

{# The sum of a row of nport_risks over its terms. #}
{% macro over_all_terms(risk) -%}
(
            coalesce({{ risk }}.months_3, 0) + coalesce({{ risk }}.years_1, 0)
            + coalesce({{ risk }}.years_5, 0) + coalesce({{ risk }}.years_10, 0)
            + coalesce({{ risk }}.years_30, 0)
        )
{%- endmacro %}

{# Currencies of which a dollar buys dozens or more. #}
{% macro small_units() -%}
('JPY', 'KRW', 'INR', 'IDR', 'HUF', 'CLP', 'COP', 'VND', 'TWD', 'THB', 'PHP')
{%- endmacro %}

{# A month cannot lose over 100%, and not even a leveraged fund has gained 500% in one. #}
{% macro is_possible_month(total_return) -%}
{{ total_return }} between -1 and 5
{%- endmacro %}

{# Some filers put a reverse repo in another asset category than that of repos. #}
{% macro is_reverse_repo(line) -%}
lower(coalesce(
                {{ line }}.repo_kind,
                case
                    when {{ line }}.asset_kind in ('RA', 'OTHER')
                        then concat_ws(' ', {{ line }}.title, {{ line }}.asset_remark)
                end,
                ''
            )) like '%reverse rep%'
{%- endmacro %}

{#
Some filers give a short or a reverse repo, which is a borrowing, a positive value. A derivative's
value keeps the sign that it was filed with, whether it is long or short.
#}
{% macro filed_value(line) -%}
coalesce(case
            when {{ line }}.payoff = 'Short' and {{ line }}.derivative is null
                then -abs({{ line }}.value)
            when {{ is_reverse_repo(line) }} then -abs({{ line }}.value)
            else {{ line }}.value
        end, 0)
{%- endmacro %}
