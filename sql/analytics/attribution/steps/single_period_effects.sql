-- Weighting, selection, interaction and currency effect of each group in each single period. wp,
-- wb, rp and rb are the portfolio's and the benchmark's weight and return. The hybrid returns are
-- h, the portfolio's weights at the benchmark's returns, and s, the reverse. Below a group that the
-- portfolio or the benchmark does not hold, every effect is 0. Where the currency effect is
-- separated, the other effects come from local returns.
-- grain: period_key, level, group_name, is_short

{% set deepest = var('group_columns') | length %}
{% set approach = var('attribution.approach') %}
{% set return = 'local_return' if var('attribution.currency_effect') else 'return' %}
{% set growth = 'local_growth' if var('attribution.currency_effect') else 'growth' %}

with hybrids as (
    select
        period_key,
        level,
        sum(portfolio_weight * benchmark_{{ return }}) as h,
        sum(benchmark_weight * portfolio_{{ return }}) as s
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
        own.portfolio_{{ return }} as rp,
        own.benchmark_{{ return }} as rb,
        coalesce(parent.portfolio_weight, 1) as parent_wp,
        coalesce(parent.benchmark_weight, 1) as parent_wb,
        coalesce(parent.portfolio_{{ return }}, periods.portfolio_{{ growth }} - 1)
            as parent_rp,
        coalesce(parent.benchmark_{{ return }}, periods.benchmark_{{ growth }} - 1)
            as parent_rb,
        periods.benchmark_{{ growth }} - 1 as total_rb,
        hybrids.h,
        hybrids.s,
        coalesce(above.h, periods.benchmark_{{ growth }} - 1) as h_above
    from {{ ref('period_groups') }} as own
    inner join {{ ref('period_returns') }} as periods on own.period_key = periods.period_key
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
        {% if approach == 'top_down' %}
        coalesce((wp - wb * (parent_wp / nullif(parent_wb, 0))) * (rb - parent_rb), 0) as weighting,
        case when level = {{ deepest }} then wp * (rp - rb) else 0 end as selection,
        cast(0 as double) as interaction,
        {% elif approach == 'bottom_up' %}
        coalesce((wp * (parent_wb / nullif(parent_wp, 0)) - wb) * (rp - parent_rp), 0) as weighting,
        case when level = {{ deepest }} then wb * (rp - rb) else 0 end as selection,
        cast(0 as double) as interaction,
        {% else %}
        (wp - wb) * (rb - total_rb) as weighting,
        wb * (rp - rb) as selection,
        (wp - wb) * (rp - rb) as interaction,
        {% endif %}
        terms.*
    from terms
),

effects as (
    select
        period_key,
        level,
        group_name,
        is_short,
        {% if var('attribution.method') == 'arithmetic' %}
        weighting,
        selection,
        interaction
        {% elif approach == 'top_down' %}
        weighting / nullif(1 + h_above, 0) as weighting,
        selection / nullif(1 + h, 0) as selection,
        interaction
        {% elif approach == 'bottom_up' %}
        weighting / nullif(1 + s, 0) as weighting,
        selection / nullif(1 + total_rb, 0) as selection,
        interaction
        {% else %}
        weighting / nullif(1 + total_rb, 0) as weighting,
        selection / nullif(1 + total_rb, 0) as selection,
        ((1 + total_rb) * interaction - (h - total_rb) * selection) / nullif((1 + h) * (1 + s), 0)
            as interaction
        {% endif %}
    from arithmetic
)

select
    effects.period_key,
    effects.level,
    effects.group_name,
    effects.is_short,
    {% if var('group_columns') | last == 'security_id' %}
    -- A security has one return on both sides, so its weighting effect is the stock selection.
    case when effects.level = {{ deepest }} then 0 else effects.weighting end as weighting,
    case when effects.level = {{ deepest }} then effects.weighting else effects.selection end
        as selection,
    {% else %}
    effects.weighting,
    effects.selection,
    {% endif %}
    effects.interaction,
    case when currency.period_key is null then 0 else currency.effect end as currency_effect
from effects
left join {{ ref('currency_effects') }} as currency
    on
        {{ literal(var('attribution.currency_effect')) }}
        and effects.level = 1
        and effects.period_key = currency.period_key
        and effects.group_name = currency.group_name
        and effects.is_short = currency.is_short
