-- Trailing returns to each rating month, beside the benchmark index's return and the category
-- average. Distributions are reinvested. Returns for more than a year are annualized; returns for a
-- year or less are cumulative.
-- grain: id, as_of, period
-- kind: result view
-- show: id, period, total_return, index_return, category_return, category_rank, peers, as_of
-- order: as_of desc, id,
--     case period when 'ytd' then 7 when 'inception' then 999 else months end

with periods as (
    select
        measured.*,
        periods.period_key,
        periods.period,
        periods.last_month,
        coalesce(periods.months, periods.last_month - runs.first_month + 1) as months,
        runs.first_month,
        coalesce(periods.last_month - runs.first_month + 1, 0) as history
    from {{ ref('measured_series') }} as measured
    inner join {{ ref('return_periods') }} as periods
        on periods.last_month between measured.from_month and measured.to_month
    left join {{ ref('unbroken_histories') }} as runs
        on
            measured.series_key = runs.series_key
            and periods.last_month between runs.first_month and runs.last_month
    where periods.period <> 'calendar'
)

{% set average = average_key('periods.category_key') %}
select
    periods.id,  -- text: The id of the fund, index, mix or account
    {{ month_end('periods.last_month') }} as as_of,  -- date: The period's last day
    periods.period,  -- text: Trailing period: 1m, 3m, 6m, ytd, 1y, 3y, 5y, 10y, 15y or inception
    periods.months,  -- integer: Length of the period in months
    own.total_return,  -- fraction: Total return before loads; annualized for more than a year
    {{ yardstick_return('market', 'periods.months') }}
        as index_return,  -- fraction: The benchmark index's return over the same months
    {{ yardstick_return('average', 'periods.months') }}
        as category_return,  -- fraction: The category's average return over the same months
    own.category_rank,  -- integer: Percentile rank in the category; 1 is best. NULL for inception
    own.peers,  -- integer: Number of share classes ranked in the category, including this one
    coalesce(
        {{ short_history(
            'return', 'periods.history', 'periods.last_month', 'periods.months', 'own_gap.reason'
        ) }},
        {% for name, key, what, missing_rate in [
            ('market', 'periods.index_id', 'index return', 'market_gap.reason'),
            ('average', 'periods.category', 'category return', none),
        ] %}
        {% set history -%}
        coalesce(periods.last_month - {{ name }}_end.first_month + 1, 0)
        {%- endset %}
        case
            when {{ key }} is not null
                then {{ short_history(
                    what, history, 'periods.last_month', 'periods.months', missing_rate
                ) }}
        end{{ ',' if not loop.last }}
        {% endfor %}
    ) as unavailable_reason,  -- text: Why the total, index or category return is missing
    {{ month_start('periods.last_month - periods.months + 1') }}
        as start_date,  -- date: The period's first day; for inception, start of continuous history
    periods.name,  -- text: The name of the fund, index, mix or account
    periods.category,  -- text: The fund's category at the end of the period
    periods.index_id  -- text: The id of the benchmark index at the end of the period, or 'category' if the benchmark is the category average
from periods
left join {{ ref('ranked_returns') }} as own
    on
        periods.series_key = own.series_key
        and periods.period_key = own.period_key
        and periods.last_month = own.last_month
{% for name, key in [('market', 'periods.index_key'), ('average', average)] %}
{{ join_yardstick(ref('yardstick_growth'), name, key, 'periods.last_month', 'periods.months') }}
{% endfor %}
{% for name, key, first_month in [
    ('own_gap', 'periods.series_key', 'periods.first_month'),
    ('market_gap', 'periods.index_key', 'market_end.first_month'),
] if var('currency') %}
{{ join_missing_rate(ref('missing_rates'), name, key, 'periods.last_month', first_month) }}
{% endfor %}
