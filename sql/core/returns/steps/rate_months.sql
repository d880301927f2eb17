-- A yield as a monthly return: the month's mean rate divided by twelve. Treasury bills, such as
-- FRED's DTB3 and Yahoo's ^IRX, are quoted at a discount d for n days. Each such quote is first
-- converted to a yield, 365 d / (360 - n d).
-- grain: series_key, month_number
-- kind: view
-- needs: rates
-- columns: series_key integer, month_number integer, total_return number

select
    series.series_key,
    rates.month_number,
    avg(coalesce(
        365 * rates.figure / nullif(360 - bills.discount_days * rates.figure, 0), rates.figure
    )) / 12 as total_return
from {{ ref('dated_rows') }} as rates
inner join {{ ref('observed_months') }} as months
    on rates.summary_key = months.summary_key and rates.month_number = months.month_number
inner join {{ ref('given_series') }} as series on months.id = series.id
left join {{ ref('known_series') }} as bills on months.id = bills.id
where months.input_table = 'rates' and months.left_out is null
group by series.series_key, rates.month_number
