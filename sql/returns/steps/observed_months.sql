-- Each month of the dated series, and why it is left out, if it is.
-- Returns and rates need the whole month, with no gap of more than ten days. Prices need only its
-- close.
-- grain: input_table, id, month_number

with placed as (
    select
        dated.input_table,
        dated.id,
        dated.month_number,
        dated.date,
        dated.figure,
        dated.unit,
        dated.next_date,
        frequencies.frequency,
        {{ days('dated.date', 'calendar.month_end') }} as days_left,
        calendar.closing_weekend_days,
        coalesce({{ days('dated.previous_date', 'dated.date') }}, 99) > 10
        and {{ days('calendar.month_start', 'dated.date') }}
        > case when frequencies.frequency = 'weekly' then 6 else calendar.opening_days end
            as starts_late,
        coalesce({{ days('dated.date', 'dated.next_date') }}, 99) > 10
        and {{ days('dated.date', 'calendar.month_end') }}
        > case when frequencies.frequency = 'weekly' then 6 else calendar.closing_days end
            as stops_early,
        dated.previous_date is null as is_first
    from {{ ref('dated_observations') }} as dated
    inner join {{ ref('series_frequencies') }} as frequencies
        on dated.input_table = frequencies.input_table and dated.id = frequencies.id
    inner join {{ ref('calendar') }} as calendar on dated.month_number = calendar.month_number
)

select
    input_table,
    id,
    month_number,
    frequency,
    count(*) as dates,
    max(date) as closing_date,
    min(figure) as lowest,
    max(figure) as highest,
    min(unit) as unit,
    sum({{ log_growth('figure') }}) as log_growth,
    case
        when frequency = 'monthly' then null
        when bool_or(stops_early and next_date is null) then 'unfinished'
        when input_table = 'prices' then case when min(days_left) > 10 then 'stale' end
        when bool_or(starts_late and is_first) then 'unfinished'
        when bool_or(starts_late or stops_early) then 'gap'
    end as left_out,
    bool_or(next_date is null and days_left > closing_weekend_days) as ends_on_earlier_weekday
from placed
group by input_table, id, month_number, frequency
