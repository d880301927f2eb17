-- Every series as returns over calendar months: those that were given, and the mixes of them.
-- grain: series_key, month_number
-- then: measure_room

select * from {{ ref('series_months') }}
union all
select * from {{ ref('mix_months') }}
