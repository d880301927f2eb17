-- Every window of the requested length that the series covers completely, with the category, index
-- and risk-free series in force in the window's last month.
-- grain: id, last_month
-- kind: query

{% set length %}cast({{ argument('window_months') }} as integer){% endset %}

with windows as (
    select
        measured.id,
        measured.name,
        measured.series_key,
        measured.category,
        measured.category_key,
        measured.risk_free_key,
        calendar.month_number as last_month,
        {{ length }} as months,
        {{ asked_index_key('measured', 'named') }} as index_key,
        coalesce({{ text_argument('against') }}, measured.index_id) as index_id
    from {{ ref('measured_series') }} as measured
    inner join {{ ref('unbroken_histories') }} as runs on measured.series_key = runs.series_key
    inner join {{ ref('calendar') }} as calendar
        on
            calendar.month_number
            between greatest(runs.first_month + {{ length }} - 1, measured.from_month)
            and least(runs.last_month, measured.to_month)
    left join {{ ref('series') }} as named on named.id = {{ text_argument('against') }}
    where
        ({{ argument('of_id') }} is null or measured.id = {{ text_argument('of_id') }})
        and {{ length }} >= 1
        and {{ by_as_of('calendar.month_number') }}
)

select
    windows.*,
    coalesce(windows.last_month - risk_free.first_month + 1, 0) as risk_free_history,
    coalesce(windows.last_month - market.first_month + 1, 0) as index_history
from windows
{% for name, key in [('risk_free', 'risk_free_key'), ('market', 'index_key')] %}
left join {{ ref('benchmark_returns') }} as {{ name }}
    on windows.{{ key }} = {{ name }}.series_key and windows.last_month = {{ name }}.month_number
{% endfor %}
