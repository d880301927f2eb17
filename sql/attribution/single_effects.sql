-- Weighting, selection and interaction of each group in each single period. docs/attribution.md has the formulas.
-- wp, wb, rp and rb are the portfolio's and the benchmark's weight and return. The hybrids are h, the portfolio's
-- weights at the benchmark's returns, and s, the reverse. Below a group that one side lacks, every effect is 0.
-- grain: period_key, level, group_name, is_short

{% set deepest = var('group_columns') | length %}
{% set approach = var('attribution.approach') %}
{% set geometric = var('attribution.method') == 'geometric' %}

with hybrids as (
    select
        period_key,
        level,
        sum(portfolio_weight * benchmark_return) as h,
        sum(benchmark_weight * portfolio_return) as s
    from {{ ref('period_groups') }}
    group by period_key, level
),

terms as (
    select
        own.period_key,
        own.level,
        own.group_name,
        own.is_short,
        own.portfolio_weight as wp,
        own.benchmark_weight as wb,
        own.portfolio_return as rp,
        own.benchmark_return as rb,
        coalesce(parent.portfolio_weight, 1) as parent_wp,
        coalesce(parent.benchmark_weight, 1) as parent_wb,
        coalesce(parent.portfolio_return, periods.portfolio_growth - 1) as parent_rp,
        coalesce(parent.benchmark_return, periods.benchmark_growth - 1) as parent_rb,
        periods.benchmark_growth - 1 as total_rb,
        hybrids.h,
        hybrids.s,
        coalesce(above.h, periods.benchmark_growth - 1) as h_above
    from {{ ref('period_groups') }} as own
    inner join {{ ref('period_outcomes') }} as periods on own.period_key = periods.period_key
    inner join hybrids on own.period_key = hybrids.period_key and own.level = hybrids.level
    left join hybrids as above on own.period_key = above.period_key and own.level - 1 = above.level
    left join {{ ref('period_groups') }} as parent
        on
            own.period_key = parent.period_key
            and own.level - 1 = parent.level
            and own.parent_name = parent.group_name
            and own.is_short = parent.is_short
),

arithmetic as (
    select
        terms.*,
        {% if approach == 'bottom_up' %}
        coalesce((wp * {{ safe_divide('parent_wb', 'parent_wp') }} - wb) * (rp - parent_rp), 0) as weighting,
        {% else %}
        coalesce((wp - wb * {{ safe_divide('parent_wp', 'parent_wb') }}) * (rb - parent_rb), 0) as weighting,
        {% endif %}
        case when level = {{ deepest }} then {{ 'wp' if approach == 'top_down' else 'wb' }} * (rp - rb) else 0 end as selection,
        {{ '(wp - wb) * (rp - rb)' if approach == 'three_factor' else 'cast(0 as double)' }} as interaction
    from terms
),

effects as (
    select
        period_key,
        level,
        group_name,
        is_short,
        {% if geometric %}
        {{ safe_divide('weighting', '1 + s' if approach == 'bottom_up' else '1 + h_above') }} as weighting,
        {{ safe_divide('selection', '1 + h' if approach == 'top_down' else '1 + total_rb') }} as selection,
        {% else %}
        weighting,
        selection,
        {% endif %}
        {% if geometric and approach == 'three_factor' %}
        {{ safe_divide('(1 + total_rb) * interaction - (h - total_rb) * selection', '(1 + h) * (1 + s)') }} as interaction
        {% else %}
        interaction
        {% endif %}
    from arithmetic
)

select
    period_key,
    level,
    group_name,
    is_short,
    {% if var('group_columns') | last == 'security_id' %}
    -- A security has one return on both sides, so its weighting is the stock picking.
    case when level = {{ deepest }} then 0 else weighting end as weighting,
    case when level = {{ deepest }} then weighting else selection end as selection,
    {% else %}
    weighting,
    selection,
    {% endif %}
    interaction
from effects
