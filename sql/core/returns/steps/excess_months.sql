-- The months in which a series was given in excess of the risk-free rate, each with the key of the
-- run's risk-free series. The risk-free series itself is never an excess return.
-- grain: series_key, month_number
-- kind: view

with observed as (
    {% for table in var('series_tables') %}
    select
        id,
        date,
        source_key
    from {{ source(table.name) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select distinct
    series.series_key,
    {{ month_of('observed.date') }} as month_number,
    coalesce(risk_free.series_key, 0) as risk_free_key
from observed
inner join {{ source('sources') }} as sources on observed.source_key = sources.source_key
inner join {{ ref('given_series') }} as series on observed.id = series.id
left join {{ ref('given_series') }} as risk_free
    on risk_free.id = cast({{ literal(var('risk_free_id')) }} as varchar)
where sources.is_excess and series.series_key is distinct from risk_free.series_key
