-- Each range of months that a fund spent in one category, with its index, risk-free series and load
-- cap, and whether the category is rated. A month's category is the category in force at the
-- month's end. category_history takes precedence over funds.category. A key of -1 means that there
-- is no such series. With --index category, the index is the category's average, unless a series
-- has the id `category`.
-- grain: fund_key, from_month

with asset_classes as (
    {{ one_row_per_key('asset_classes') }}
),

periods as (
    select
        funds.fund_key,
        funds.series_key,
        funds.portfolio_key,
        funds.suspended_month,
        funds.index_id,
        coalesce(changes.category, funds.category) as category,
        coalesce(changes.rated, true) as is_rated_by_default,
        coalesce({{ month_of('changes.valid_from') }}, {{ month_of(dawn()) }}) as from_month,
        coalesce({{ month_of('changes.valid_until') }}, {{ month_of(doomsday()) }}) - 1 as to_month
    from {{ ref('funds') }} as funds
    left join {{ ref('category_changes') }} as changes
        on funds.fund_id = changes.fund_id and not funds.is_mix
),

keyed as (
    select
        periods.*,
        case
            when category is not null then cast(dense_rank() over (order by category) as integer)
        end as category_key
    from periods
    where from_month <= to_month
)

{% set index_key %}
{% if 'category' in var('index') %}
case
        when namesake.id is null then {{ average_key('periods.category_key') }}
        else market.series_key
    end
{%- else %}
market.series_key
{%- endif %}
{% endset %}
select
    periods.fund_key,
    periods.from_month,
    periods.to_month,
    periods.series_key,
    periods.portfolio_key,
    periods.suspended_month,
    periods.category,
    periods.category_key,
    coalesce(categories.rated, periods.is_rated_by_default) as category_rated,
    coalesce(categories.load_cap, 1) as load_cap,
    coalesce(risk_free.series_key, {{ -1 if var('risk_free_rate') is none else 0 }})
        as risk_free_key,
    coalesce({{ index_key }}, -1) as index_key,
    -- Funds that have the same index and risk-free series have the same benchmark.
    cast(dense_rank() over (order by risk_free.series_key, {{ index_key }}) as integer)
        as benchmark_key
from keyed as periods
left join {{ ref('categories') }} as categories on periods.category = categories.category
left join asset_classes on categories.broad_asset_class = asset_classes.broad_asset_class
left join {{ ref('series') }} as risk_free
    on coalesce(categories.risk_free_id, {{ literal(var('risk_free_id')) }}) = risk_free.id
left join {{ ref('series') }} as market
    on
        coalesce(
            periods.index_id, categories.index_id, asset_classes.index_id,
            {{ literal(var('index') | first | default(none)) }}
        ) = market.id
{% if 'category' in var('index') %}
left join {{ ref('series') }} as namesake on namesake.id = 'category'
{% endif %}
