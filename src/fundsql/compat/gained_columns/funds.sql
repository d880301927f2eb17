-- What stands for these columns in a warehouse from before tickers and mixes.
select
    cast(null as varchar) as ticker,
    false as is_mix
