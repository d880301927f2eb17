-- The close of each month that has a usable one. Its worth is in its own unit, and its NAV in the
-- run's currency if there is one.
-- grain: series_key, month_number

select
    series.series_key,
    months.month_number,
    levels.worth,
    levels.unit,
    levels.nav * {{ rate_of('rates', 'levels.unit') }} as nav
from {{ ref('observed_months') }} as months
inner join {{ ref('price_levels') }} as levels
    on months.id = levels.id and months.closing_date = levels.date
inner join {{ ref('series') }} as series on months.id = series.id
{{ join_rate(ref('conversion_rates'), 'rates', 'levels.unit', 'last_day(levels.date)') }}
where months.input_table = 'prices' and months.left_out is null
