-- Total returns for each complete calendar year, beside the benchmark index's return and the
-- category average.
-- grain: id, year
-- kind: result view
-- show: id, year, total_return, index_return, category_return, category_rank, peers

{% set average = average_key('measured.category_key') %}

select
    measured.id,  -- text: The id of the fund, index, mix or account
    cast(own.last_month // 12 as integer) as year,  -- integer: A complete calendar year
    own.total_return,  -- fraction: Total return with distributions reinvested, before loads
    {{ yardstick_return('market', 12) }}
        as index_return,  -- fraction: The benchmark index's return, if it covers the whole year
    {{ yardstick_return('average', 12) }}
        as category_return,  -- fraction: The category's average return, if it covers the whole year
    own.category_rank,  -- integer: Percentile rank of the return in the category; 1 is best
    own.peers,  -- integer: Number of share classes ranked in the category, including this one
    measured.name,  -- text: The name of the fund, index, mix or account
    measured.category,  -- text: The fund's category at the end of the year
    measured.index_id  -- text: The id of the benchmark index at the end of the year, or 'category' if the benchmark is the category average
from {{ ref('ranked_returns') }} as own
inner join {{ ref('return_periods') }} as periods
    on own.period_key = periods.period_key and own.last_month = periods.last_month
inner join {{ ref('measured_series') }} as measured
    on
        own.series_key = measured.series_key
        and own.last_month between measured.from_month and measured.to_month
{% for name, key in [('market', 'measured.index_key'), ('average', average)] %}
{{ join_yardstick(ref('yardstick_growth'), name, key, 'own.last_month', 12) }}
{% endfor %}
where periods.period = 'calendar'
