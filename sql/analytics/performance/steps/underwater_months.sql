-- Each month in which a series ends below an earlier peak of its continuous history, with the
-- drawdown in logs. The start of the history is the first peak, and a series never recovers from a
-- total loss.
-- grain: id, month_number
-- kind: view

{% set so_far -%}
partition by id, first_month order by month_number rows unbounded preceding
{%- endset %}

with measured as (
    select distinct
        series_key,
        id
    from {{ ref('measured_series') }}
),

months as (
    select
        measured.id,
        runs.first_month,
        months.month_number,
        {{ log_or_ruin('months.total_return') }} as log_growth
    from {{ ref('return_months') }} as months
    inner join measured on months.series_key = measured.series_key
    inner join {{ ref('unbroken_histories') }} as runs
        on
            months.series_key = runs.series_key
            and months.month_number between runs.first_month and runs.last_month
    where {{ by_as_of('months.month_number') }}
),

levels as (
    select
        id,
        first_month,
        month_number,
        lead(month_number) over (partition by id, first_month order by month_number) as next_month,
        greatest(sum(log_growth) over ({{ so_far }}), -1e5) as level
    from months
),

falls as (
    select
        levels.*,
        level - greatest(max(level) over ({{ so_far }}), 0) as log_fall
    from levels
),

-- A drawdown this small is rounding noise, so the series has recovered.
{% set at_peak %}case when log_fall > -1e-10 then month_number end{% endset %}
peaks as (
    select
        falls.*,
        coalesce(max({{ at_peak }}) over ({{ so_far }}), first_month - 1) as peak_month
    from falls
)

select
    id,
    month_number,
    next_month,
    peak_month,
    log_fall
from peaks
where month_number > peak_month
