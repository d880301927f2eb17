-- Each fund's months, walked outward from each pivot in strides: where a stride ends, its highest and lowest points,
-- and the worst fall inside it, all in logs from its start. Long strides leave fewer rows to sort.
-- A fall is the lowest sum of consecutive logs, which is the same whichever way the months are read.
-- grain: series_key, pivot_month, is_after, steps
-- kind: view

{% set stride = var('drawdown_stride') %}
{% set levels = range(stride) | map('string') | list %}

with walks as (
    select
        months.series_key,
        pivots.pivot_month,
        months.month_number > pivots.pivot_month as is_after,
        greatest(months.month_number - pivots.pivot_month - 1, pivots.pivot_month - months.month_number) as distance,
        {{ log_or_ruin('months.total_return') }} as log_growth
    from {{ ref('return_months') }} as months
    inner join {{ ref('drawdown_pivots') }} as pivots
        on months.month_number between pivots.pivot_month - {{ var('mpt.windows') | max - 1 }} and pivots.last_month
    where months.series_key in (select pairings.series_key from {{ ref('fund_pairings') }} as pairings)
),

strides as (
    select
        series_key,
        pivot_month,
        is_after,
        {% if stride == 1 %}
        log_growth as level_0,
        {% else %}
        {% for level in levels %}
        sum(case when distance % {{ stride }} <= {{ level }} then log_growth else 0 end) as level_{{ level }},
        {% endfor %}
        {% endif %}
        distance // {{ stride }} as stride
    from walks
    {{ 'group by series_key, pivot_month, is_after, distance // %d' | format(stride) if stride > 1 }}
)

select
    series_key,
    pivot_month,
    is_after,
    level_{{ stride - 1 }} as closing,
    (stride + 1) * {{ stride }} as steps,
    greatest(0, level_{{ levels | join(', level_') }}) as highest,
    least(0, level_{{ levels | join(', level_') }}) as lowest,
    least(0{% for level in levels %}, level_{{ level }} - greatest(0, level_{{ levels[:loop.index] | join(', level_') }}){% endfor %}) as worst
from strides
