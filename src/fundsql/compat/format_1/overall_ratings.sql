-- Release 1.0.0 knew no tickers.
select
    stored.*,
    cast(null as varchar) as ticker
from {stored} as stored
