-- The total return of every series for each calendar month. With --currency, returns are converted
-- to that currency.
-- grain: id, month_end
-- kind: result view
-- warnings: series

select
    series.id,  -- text: The id of the fund, index, security or risk-free series
    calendar.month_end,  -- date: Last day of the month
    months.total_return,  -- fraction: Total return for the month, with distributions reinvested
    coalesce(
        converted.currency,
        case when stated.other_currency is null then stated.currency end,
        {{ run_currency() }}
    ) as currency,  -- text: The series' own currency, where that is known
    case
        when converted.series_key is null then months.total_return else converted.local_return
    end as local_return  -- fraction: The return in the series' own currency
from {{ ref('return_months') }} as months
inner join {{ ref('series') }} as series on months.series_key = series.series_key
inner join {{ ref('calendar') }} as calendar on months.month_number = calendar.month_number
left join {{ ref('series_currencies') }} as stated on series.id = stated.id
left join {{ ref('converted_months') }} as converted
    on months.series_key = converted.series_key and months.month_number = converted.month_number
