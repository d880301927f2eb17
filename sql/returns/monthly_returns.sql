-- Every series as total returns over calendar months.
-- grain: id, month_end
-- kind: result view

select
    series.id,  -- text: A fund, index, security or risk-free series
    {{ month_end('months.month_number') }} as month_end,  -- date: Last day of the month
    months.total_return  -- fraction: Return over the month, distributions reinvested
from {{ ref('return_months') }} as months
inner join {{ ref('series') }} as series on months.series_key = series.series_key
