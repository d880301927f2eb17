-- The close of each month that has a usable one.
-- grain: series_key, month_number

select
    series.series_key,
    months.month_number,
    levels.worth,
    levels.nav
from {{ ref('observed_months') }} as months
inner join {{ ref('price_levels') }} as levels
    on months.id = levels.id and months.closing_date = levels.date
inner join {{ ref('series') }} as series on months.id = series.id
where months.input_table = 'prices' and months.left_out is null
