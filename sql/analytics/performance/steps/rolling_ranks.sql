-- The rank in each window of every share class in the requested series' categories, among the share
-- classes that are in the category at the window's end and have returns for the whole window.
-- grain: series_key, last_month
-- kind: query

{% set length %}cast({{ argument('window_months') }} as integer){% endset %}

with members as (
    select * from {{ ref('measured_series') }}
    where category_key in (select asked.category_key from {{ ref('rolling_windows') }} as asked)
),

-- Spark does not accept an argument as a frame length, so a window is the difference of two levels.
levels as (
    select
        series_key,
        month_number,
        {{ log_growth('total_return') }} as own_log_growth,
        {{ wipeout('total_return') }} as own_wipeouts,
        sum({{ log_growth('total_return') }}) over so_far as log_growth,
        sum({{ wipeout('total_return') }}) over so_far as wipeouts,
        count(*) over so_far as months
    from {{ ref('return_months') }}
    where series_key in (select members.series_key from members)
    window so_far as (partition by series_key order by month_number rows unbounded preceding)
),

windows as (
    select
        closing.series_key,
        closing.month_number as last_month,
        closing.months - opening.months + 1 as months,
        closing.log_growth - opening.log_growth + opening.own_log_growth as log_growth,
        closing.wipeouts - opening.wipeouts + opening.own_wipeouts as wipeouts
    from levels as closing
    inner join levels as opening
        on
            closing.series_key = opening.series_key
            and closing.month_number - {{ length }} + 1 = opening.month_number
),

{% set among_peers %}partition by members.category_key, windows.last_month{% endset %}
{% set reported = period_return('windows.log_growth', 'windows.wipeouts', 'windows.months') %}
placed as (
    select
        windows.series_key,
        windows.last_month,
        count(*) over ({{ among_peers }}) as peers,
        rank() over ({{ among_peers }} order by {{ to_places(reported, 10) }} desc) as place
    from windows
    inner join members
        on
            windows.series_key = members.series_key
            and windows.last_month between members.from_month and members.to_month
    where windows.months = {{ length }}
)

select
    series_key,
    last_month,
    {{ percentile_rank('place', 'peers') }} as category_rank,
    cast(peers as integer) as peers
from placed
