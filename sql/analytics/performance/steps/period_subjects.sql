-- Each measured series with its period, the whole months inside the period, and its category, index
-- and risk-free series at the period's end. A history is the number of consecutive months of
-- returns up to the last whole month. A period that cannot be measured has no start_date.
-- grain: id
-- kind: query

with dates as (
    select
        asked.*,
        {{ month_of('asked.end_date') }} as closing_month,
        {{ last_whole_month('asked.end_date') }} as last_month
    from {{ ref('period_dates') }} as asked
),

placed as (
    select
        measured.id,
        measured.name,
        measured.series_key,
        measured.category,
        measured.risk_free_key,
        dates.fault,
        dates.end_date,
        dates.last_month,
        -- Periods from the start of each history differ in length, so they are not ranked.
        case when dates.start_date is not null then measured.category_key end as peer_group,
        {{ asked_index_key('measured', 'named') }} as index_key,
        coalesce({{ text_argument('against') }}, measured.index_id) as index_id,
        case
            when dates.fault is null
                then coalesce(dates.start_date, {{ month_start('runs.first_month') }})
        end as start_date,
        coalesce(dates.last_month - runs.first_month + 1, 0) as history
    from {{ ref('measured_series') }} as measured
    inner join dates on dates.closing_month between measured.from_month and measured.to_month
    left join {{ ref('series') }} as named on named.id = {{ text_argument('against') }}
    left join {{ ref('unbroken_histories') }} as runs
        on
            measured.series_key = runs.series_key
            and dates.last_month between runs.first_month and runs.last_month
)

select
    placed.*,
    {{ first_whole_month('placed.start_date') }} as first_month,
    case
        when placed.start_date is not null
            then greatest(placed.last_month - {{ first_whole_month('placed.start_date') }} + 1, 0)
    end as months,
    {{ is_whole_months('placed.start_date', 'placed.end_date') }} as is_whole,
    coalesce(placed.last_month - risk_free.first_month + 1, 0) as risk_free_history,
    coalesce(placed.last_month - market.first_month + 1, 0) as index_history
from placed
{% for name, key in [('risk_free', 'risk_free_key'), ('market', 'index_key')] %}
left join {{ ref('benchmark_returns') }} as {{ name }}
    on placed.{{ key }} = {{ name }}.series_key and placed.last_month = {{ name }}.month_number
{% endfor %}
