-- Each month of the series in dated_rows, and why the month is left out, if it is. Returns and
-- rates need the whole month, with no gap of more than ten days. Prices need only the month's
-- close.
-- grain: input_table, id, month_number

with placed as (
    select
        months.*,
        summaries.input_table,
        summaries.id,
        frequencies.frequency,
        months.opening_date = summaries.first_date as is_first,
        months.closing_date = summaries.last_date as is_last,
        {{ days('months.closing_date', 'calendar.month_end') }} as days_left,
        calendar.closing_weekend_days,
        (
            months.opening_date = summaries.first_date
            or {{ days('months.previous_date', 'months.opening_date') }} > 10
        )
        and {{ days('calendar.month_start', 'months.opening_date') }}
        > case when frequencies.frequency = 'weekly' then 6 else calendar.opening_days end
            as starts_late,
        coalesce({{ days('months.closing_date', 'later.opening_date') }}, 99) > 10
        and {{ days('months.closing_date', 'calendar.month_end') }}
        > case when frequencies.frequency = 'weekly' then 6 else calendar.closing_days end
            as stops_early
    from {{ ref('dated_months') }} as months
    inner join {{ ref('series_summaries') }} as summaries
        on months.summary_key = summaries.summary_key
    inner join {{ ref('series_frequencies') }} as frequencies
        on months.summary_key = frequencies.summary_key
    inner join {{ ref('calendar') }} as calendar on months.month_number = calendar.month_number
    left join {{ ref('dated_months') }} as later
        on months.summary_key = later.summary_key and months.month_number + 1 = later.month_number
)

select
    input_table,
    id,
    summary_key,
    month_number,
    frequency,
    dates,
    previous_date,
    closing_date,
    lowest,
    highest,
    unit,
    log_growth,
    case
        when frequency = 'monthly' then null
        when stops_early and is_last then 'unfinished'
        when input_table = 'prices' then case when days_left > 10 then 'stale' end
        when starts_late and is_first then 'unfinished'
        when starts_late or stops_early or has_gap then 'gap'
    end as left_out,
    is_last,
    is_last and days_left > closing_weekend_days as ends_on_earlier_weekday
from placed
