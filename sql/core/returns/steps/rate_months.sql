-- A yield as a monthly return: the month's mean rate over twelve.
-- FRED quotes Treasury bills at a discount d for n days. Each is first made a yield, 365 d / (360 -
-- n d).
-- grain: series_key, month_number
-- kind: view
-- needs: rates
-- columns: series_key integer, month_number integer, total_return number

with bills (id, term) as (
    values
    ('DTB4WK', 28), ('TB4WK', 28), ('WTB4WK', 28),
    ('DTB3', 91), ('TB3MS', 91), ('WTB3MS', 91),
    ('DTB6', 182), ('TB6MS', 182), ('WTB6MS', 182),
    ('DTB1YR', 364), ('TB1YR', 364), ('WTB1YR', 364)
)

select
    series.series_key,
    rates.month_number,
    avg(coalesce(365 * rates.figure / nullif(360 - bills.term * rates.figure, 0), rates.figure))
    / 12 as total_return
from {{ ref('dated_rows') }} as rates
inner join {{ ref('observed_months') }} as months
    on rates.summary_key = months.summary_key and rates.month_number = months.month_number
inner join {{ ref('given_series') }} as series on months.id = series.id
left join bills on upper(months.id) = bills.id
where months.input_table = 'rates' and months.left_out is null
group by series.series_key, rates.month_number
