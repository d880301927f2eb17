-- Release 1.0.0 knew no tickers and no mixes.
select
    stored.*,
    cast(null as varchar) as ticker,
    false as is_mix
from {stored} as stored
