-- Cumulative returns through periods of market stress, beside the benchmark index's return and the
-- category average. The stress_periods input replaces the four default periods.
-- grain: id, period
-- kind: result view
-- show: id, period, total_return, index_return, category_return, start_date, end_date, name
-- order: id, start_date, period

with spans as (
    select distinct
        measured.series_key,
        dates.start_date,
        dates.end_date
    from {{ ref('measured_series') }} as measured
    cross join {{ ref('stress_dates') }} as dates
),

own as (
    {{ span_growth('spans', ref('return_months'), ref('daily_growth')) }}
)

select
    measured.id,  -- text: The id of the fund, index, mix or account
    dates.period,  -- text: The name of the stress period
    dates.start_date,  -- date: First day of the stress period
    dates.end_date,  -- date: Last day of the stress period
    {{ growth_or_ruin('own.log_growth') }} - 1
        as total_return,  -- fraction: Cumulative return, with distributions reinvested
    {{ growth_or_ruin('market.log_growth') }} - 1
        as index_return,  -- fraction: The benchmark index's return over the stress period
    {{ growth_or_ruin('average.log_growth') }} - 1
        as category_return,  -- fraction: The category's average return, for periods of whole months
    case
        when
            own.series_key is null
            and not {{ is_whole_months('dates.start_date', 'dates.end_date') }}
            then {{ lacks_days('measured.id', 'own_days', 'dates') }}
        when own.series_key is null then 'its returns do not cover the whole period'
        when market.series_key is null and measured.index_id is not null
            then 'the returns of its index do not cover the whole period'
        when average.series_key is null and measured.category is not null
            then 'the monthly averages of its category do not cover the whole period'
    end as unavailable_reason,  -- text: Why the total, index or category return is missing
    measured.name,  -- text: The name of the fund, index, mix or account
    measured.category,  -- text: The fund's category at the end of the period
    measured.index_id  -- text: The id of the benchmark index at the end of the period, or 'category' if the benchmark is the category average
from {{ ref('measured_series') }} as measured
inner join {{ ref('stress_dates') }} as dates
    on dates.last_month between measured.from_month and measured.to_month
{% for relation, name, key in [
    ('own', 'own', 'measured.series_key'),
    (ref('stress_growth'), 'market', 'measured.index_key'),
    (ref('stress_growth'), 'average', average_key('measured.category_key')),
] %}
left join {{ relation }} as {{ name }}
    on
        {{ key }} = {{ name }}.series_key
        and dates.start_date = {{ name }}.start_date
        and dates.end_date = {{ name }}.end_date
{% endfor %}
left join {{ ref('daily_extents') }} as own_days on measured.series_key = own_days.series_key
