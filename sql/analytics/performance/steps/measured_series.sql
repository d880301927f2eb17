-- The series whose returns are reported, with the category and index of each range of months. That
-- is every series except those that are only a risk-free series or a held security. A series that
-- is not a fund has no category. Its benchmark is the first --index, unless the series is itself an
-- index.
-- grain: series_key, from_month

with indexes as (
    select distinct id from {{ ref('series_references') }}
    where role = 'index'
),

risk_free as (
    select id from {{ ref('series_references') }}
    where role = 'risk-free series'
),

listed_indexes as (
    {{ one_row_per_key('indexes') }}
),

measured as (
    select
        series.series_key,
        series.id,
        coalesce(funds.name, listed_indexes.name, series.id) as name,
        coalesce(periods.from_month, {{ month_of(dawn()) }}) as from_month,
        coalesce(periods.to_month, {{ month_of(doomsday()) }}) as to_month,
        periods.category,
        periods.category_key,
        coalesce(periods.index_key, market.series_key, -1) as index_key,
        coalesce(
            periods.risk_free_key,
            risk_free.series_key,
            {{ -1 if var('risk_free_rate') is none else 0 }}
        ) as risk_free_key
    from {{ ref('series') }} as series
    left join {{ ref('funds') }} as funds on series.series_key = funds.series_key
    left join {{ ref('category_periods') }} as periods on funds.fund_key = periods.fund_key
    left join indexes on series.id = indexes.id
    left join listed_indexes on series.id = listed_indexes.index_id
    left join {{ ref('supporting_ids') }} as supporting on series.id = supporting.id
    left join {{ ref('series') }} as market
        on
            indexes.id is null
            and market.id = cast({{ literal(var('index') | first | default(none)) }} as varchar)
    left join {{ ref('series') }} as risk_free
        on risk_free.id = cast({{ literal(var('risk_free_id')) }} as varchar)
    where
        funds.fund_key is not null or supporting.id is null
        or series.id in (
            select named.id from {{ ref('series_references') }} as named
            where named.role = 'index' or named.id not in (select rates.id from risk_free as rates)
        )
)

select
    measured.*,
    {{ index_name('measured.index_key', 'market.id') }} as index_id
from measured
left join {{ ref('series') }} as market on measured.index_key = market.series_key
