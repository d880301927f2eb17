-- The daily total return, from close to close, of each series that has daily data. These returns
-- compound to the monthly returns. With --currency, they are converted to that currency.
-- grain: id, date
-- kind: result view
-- warnings: series

select
    series.id,  -- text: The id of the fund, index, security or risk-free series
    daily.date,  -- date: The date of the close
    daily.total_return  -- fraction: Return since the previous close, with distributions reinvested
from {{ ref('daily_growth') }} as daily
inner join {{ ref('series') }} as series on daily.series_key = series.series_key
