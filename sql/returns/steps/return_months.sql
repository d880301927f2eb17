-- Every series as returns over calendar months: those that were given, and the mixes of them.
-- grain: series_key, month_number

select * from {{ ref('series_months') }}
{% if var('has_mixes') %}
union all
select * from {{ ref('mix_months') }}
{% endif %}
