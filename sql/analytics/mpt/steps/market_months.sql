-- The monthly returns of every index and risk-free series in use. This table is small, so joining
-- the large tables to it is cheap.
-- grain: series_key, month_number

select
    series_key,
    month_number,
    total_return
from {{ ref('return_months') }}
where
    series_key in (
        select series.series_key
        from {{ ref('series') }} as series
        inner join {{ ref('series_references') }} as named on series.id = named.id
        union all
        select 0 as series_key
    )
{% if 'category' in var('index') %}
union all
select
    series_key,
    month_number,
    total_return
from {{ ref('category_months') }}
{% endif %}
