-- For each fund and rating month: the fund's category in that month, and for how many consecutive
-- months the fund, its risk-free series and its index have each had returns.
-- grain: fund_key, as_of_month

with rating_months as (
    select calendar.month_number
    from {{ ref('calendar') }} as calendar
    inner join {{ ref('rating_span') }} as span
        on calendar.month_number between span.first_month and span.last_month
)

select
    periods.fund_key,
    months.month_number as as_of_month,
    periods.series_key,
    periods.portfolio_key,
    periods.category_key,
    periods.category_rated,
    periods.load_cap,
    periods.risk_free_key,
    periods.index_key,
    periods.benchmark_key,
    case
        when periods.suspended_month <= months.month_number
            then months.month_number - periods.suspended_month
    end as months_since_suspension,
    {% if var('currency') %}
    fund_gap.reason as missing_rate,
    market_gap.reason as index_missing_rate,
    {% endif %}
    coalesce(months.month_number - fund.first_month + 1, 0) as history,
    coalesce(months.month_number - risk_free.first_month + 1, 0) as risk_free_history,
    coalesce(
        months.month_number - market.first_month + 1,
        {% if 'category' in var('index') %}
        months.month_number - average.first_month + 1,
        {% endif %}
        0
    ) as index_history
from {{ ref('category_periods') }} as periods
inner join rating_months as months
    on months.month_number between periods.from_month and periods.to_month
{% for run, key in [
    ('fund', 'series_key'), ('risk_free', 'risk_free_key'), ('market', 'index_key')
] %}
left join {{ ref('unbroken_histories') }} as {{ run }}
    on
        periods.{{ key }} = {{ run }}.series_key
        and months.month_number between {{ run }}.first_month and {{ run }}.last_month
{% endfor %}
{% for run, key in [('fund', 'series_key'), ('market', 'index_key')] if var('currency') %}
{{ join_missing_rate(
    ref('missing_rates'), run ~ '_gap', 'periods.' ~ key, 'months.month_number',
    run ~ '.first_month'
) }}
{% endfor %}
{% if 'category' in var('index') %}
left join {{ ref('category_months') }} as average
    on periods.index_key = average.series_key and months.month_number = average.month_number
{% endif %}
