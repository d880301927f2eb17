-- The statistics that depend on the order or the distribution of each series' months: its maximum
-- drawdown, its value at risk and expected shortfall, and its skewness and kurtosis. DuckDB walks a
-- list of each series' returns, which is three times as fast as the window functions that the other
-- engines use. The parity tests check that the two forms are equal.
-- grain: id
-- kind: query

{# The 5th percentile lies this far along the sorted months, between the two that are nearest. #}
{% set fifth_percentile %}((months - 1) / 20e0){% endset %}

{% if var('dialect') == 'duckdb' %}
with lists as (
    select
        id,
        count(*) as months,
        avg(total_return) as mean,
        list(log_growth order by month_number) as in_time,
        list_sort(list(total_return)) as worst_first
    from {{ ref('period_months') }}
    group by id
),

-- The linter cannot parse a lambda of two parameters.
walked as (
    select
        lists.*,
        floor({{ fifth_percentile }})::integer + 1 as below,
        list_transform(worst_first, lambda figure: figure - mean) as deviations,
        {{ worst_fall('in_time') }} as log_fall  -- noqa: PRS
    from lists
)

select
    id,
    {{ growth_or_ruin('log_fall') }} - 1 as max_drawdown,
    worst_first[below]
    + {{ fifth_percentile }} % 1 * (worst_first[below + 1] - worst_first[below]) as value_at_risk,
    list_avg(list_filter(worst_first, lambda figure: figure <= worst_first[below]))
        as expected_shortfall,
    list_sum(list_transform(deviations, lambda d: d * d * d)) as cubed_deviations,
    list_sum(list_transform(deviations, lambda d: d * d * d * d)) as fourth_power_deviations
from walked
{% else %}
{% set so_far %}partition by id order by month_number rows unbounded preceding{% endset %}
with levels as (
    select
        id,
        months,
        month_number,
        total_return,
        sum(log_growth) over ({{ so_far }}) as level,
        total_return - avg(total_return) over (partition by id) as deviation
    from {{ ref('period_months') }}
),

placed as (
    select
        levels.*,
        level - greatest(max(level) over ({{ so_far }}), 0) as log_fall,
        -- Both count from 0 for the worst month. Equal returns have the same worse_months.
        row_number() over (partition by id order by total_return) - 1 as place,
        rank() over (partition by id order by total_return) - 1 as worse_months
    from levels
)

select
    id,
    {{ growth_or_ruin('min(log_fall)') }} - 1 as max_drawdown,
    sum(total_return * greatest(1 - abs(place - {{ fifth_percentile }}), 0)) as value_at_risk,
    avg(total_return) filter (where worse_months <= {{ fifth_percentile }}) as expected_shortfall,
    sum(deviation * deviation * deviation) as cubed_deviations,
    sum(deviation * deviation * deviation * deviation) as fourth_power_deviations
from placed
group by id
{% endif %}
