{# Alpha, beta and R-squared from centred sums. A flat fund or index gives none of them. #}
{% macro regression(row) -%}
{% set slope = 'case when ' ~ row ~ '.fund_variation > 0 then ' ~ safe_divide(row ~ '.covariation', row ~ '.index_variation') ~ ' end' %}
12 * ({{ row }}.fund_mean - ({{ slope }}) * {{ row }}.index_mean) as alpha,
    {{ slope }} as beta,
    case
        when {{ row }}.fund_variation > 0 and {{ row }}.index_variation > 0
            then least(1, {{ row }}.covariation * {{ row }}.covariation / ({{ row }}.fund_variation * {{ row }}.index_variation))
    end as r_squared
{%- endmacro %}

{% macro sample_deviation(variation, months) -%}
sqrt({{ variation }} / nullif({{ months }} - 1, 0))
{%- endmacro %}

{# The fund's geometric mean return over the index's, in the months that the index rose, or fell. #}
{% macro capture(fund_log, index_log, months) -%}
{{ safe_divide(
    growth_or_ruin(safe_divide(fund_log, months)) ~ ' - 1', growth_or_ruin(safe_divide(index_log, months)) ~ ' - 1'
) }}
{%- endmacro %}

{% macro lacks_index(standing, months) -%}
case
            when {{ standing }}.index_key < 0 then 'no index: give --index, or an index_id in funds or categories'
            else {{ short_history('index return', standing ~ '.index_history', standing ~ '.as_of_month', months) }}
        end
{%- endmacro %}
