-- The currency effect of each first-level group in each single period. wp, wb, rp and rb are the
-- portfolio's and the benchmark's weight and return, and a trailing l marks a return in local
-- currencies. Arithmetic: the group's effects in the run's currency less its effects in local
-- currencies. All the effects in and under a group add up to wp (rp - R) - wb (rb - R), where R is
-- the whole benchmark's return, or under bottom_up the whole portfolio's. Geometric: with k the
-- growth of the benchmark's currencies, the groups add up to the growth of the portfolio's
-- currencies over k, less 1. If all securities share one currency, each group's currency effect is
-- 0.
-- grain: period_key, group_name, is_short
-- needs: currency
-- columns: period_key integer, group_name text, is_short boolean, effect number

{% set whole = 'p' if var('attribution.approach') == 'bottom_up' else 'b' %}

with terms as (
    select
        own.period_key,
        own.group_name,
        own.is_short,
        {% for role, letter in [('portfolio', 'p'), ('benchmark', 'b')] %}
        own.{{ role }}_weight as w{{ letter }},
        own.{{ role }}_return as r{{ letter }},
        own.{{ role }}_local_return as r{{ letter }}l,
        periods.{{ role }}_growth - 1 as total_r{{ letter }},
        periods.{{ role }}_local_growth - 1 as total_r{{ letter }}l,
        {% endfor %}
        nullif({{ safe_divide('periods.benchmark_growth', 'periods.benchmark_local_growth') }}, 0)
            as k
    from {{ ref('period_groups') }} as own
    inner join {{ ref('period_returns') }} as periods on own.period_key = periods.period_key
    where own.level = 1
)

select
    period_key,
    group_name,
    is_short,
    {% if var('attribution.method') == 'geometric' %}
    wp * ((1 + rp) / k - (1 + rpl)) / nullif(1 + total_rpl, 0)
    - wb * ((1 + rb) / k - (1 + rbl)) / nullif(1 + total_rbl, 0) as effect
    {% else %}
    (wp * (rp - total_r{{ whole }}) - wb * (rb - total_r{{ whole }}))
    - (wp * (rpl - total_r{{ whole }}l) - wb * (rbl - total_r{{ whole }}l)) as effect
    {% endif %}
from terms
