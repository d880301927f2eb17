-- Each series' return over each period that it covers completely, ranked among the share classes
-- that are in its category at the period's end. Returns that are equal to ten decimals share the
-- better rank. Periods since inception differ in length, so they have no rank.
-- grain: series_key, period_key, last_month

with growth as (
    select
        closing.series_key,
        periods.period_key,
        periods.last_month,
        case when periods.months is not null then measured.category_key end as category_key,
        coalesce(periods.months, periods.last_month - closing.first_month + 1) as months,
        closing.log_growth - coalesce(opening.log_growth, 0) as log_growth,
        closing.wipeouts - coalesce(opening.wipeouts, 0) as wipeouts
    from {{ ref('growth_to_date') }} as closing
    inner join {{ ref('return_periods') }} as periods on closing.month_number = periods.last_month
    inner join {{ ref('measured_series') }} as measured
        on
            closing.series_key = measured.series_key
            and closing.month_number between measured.from_month and measured.to_month
    -- A period that opens with the history has no opening row.
    left join {{ ref('growth_to_date') }} as opening
        on
            closing.series_key = opening.series_key
            and periods.last_month - periods.months = opening.month_number
    where coalesce(periods.months, 0) <= periods.last_month - closing.first_month + 1
),

measured as (
    select
        series_key,
        period_key,
        last_month,
        category_key,
        {{ period_return('log_growth', 'wipeouts', 'months') }} as total_return
    from growth
),

{% set among_peers %}partition by category_key, period_key, last_month{% endset %}
placed as (
    select
        measured.*,
        count(*) over ({{ among_peers }}) as peers,
        rank() over ({{ among_peers }} order by {{ to_places('total_return', 10) }} desc) as place
    from measured
)

select
    series_key,
    period_key,
    last_month,
    total_return,
    case when category_key is not null then {{ percentile_rank('place', 'peers') }} end
        as category_rank,
    case when category_key is not null then cast(peers as integer) end as peers
from placed
