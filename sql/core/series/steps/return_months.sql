-- Every series as returns over calendar months: the returns from the inputs, and the returns of
-- mixes and accounts.
-- grain: series_key, month_number
-- then: measure_room

select * from {{ ref('series_months') }}
union all
select * from {{ ref('mix_months') }}
union all
select * from {{ ref('account_months') }}
