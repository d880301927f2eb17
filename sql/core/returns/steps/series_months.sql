-- Every given series as returns over calendar months, converted to --currency if that is set.
-- grain: series_key, month_number
-- kind: view

select
    series_key,
    month_number,
    total_return
from {{ ref('local_months') }}
{% if var('currency') %}
where series_key not in (select moved.series_key from {{ ref('foreign_series') }} as moved)
union all
select
    series_key,
    month_number,
    total_return
from {{ ref('converted_months') }}
where total_return is not null
{% endif %}
