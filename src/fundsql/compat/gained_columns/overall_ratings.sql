-- What stands for this column in a warehouse from before tickers.
select cast(null as varchar) as ticker
