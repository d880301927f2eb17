-- Each stretch of months that a fund spent in one category, with what that category decides.
-- A month's category is the one in force at its end. History wins over funds.category.
-- A key of -1 means that there is no such series.
-- grain: fund_key, from_month

with spells as (
    select
        funds.fund_key,
        funds.series_key,
        funds.portfolio_key,
        funds.suspended_month,
        funds.index_id,
        coalesce(changes.category, funds.category) as category,
        {{ month_of('coalesce(changes.valid_from, ' ~ dawn() ~ ')') }} as from_month,
        {{ month_of('coalesce(changes.valid_until, ' ~ doomsday() ~ ')') }} - 1 as to_month
    from {{ ref('funds') }} as funds
    left join {{ ref('category_changes') }} as changes on funds.fund_id = changes.fund_id
)

select
    spells.fund_key,
    spells.from_month,
    spells.to_month,
    spells.series_key,
    spells.portfolio_key,
    spells.suspended_month,
    spells.category,
    case
        when spells.category is not null then cast(dense_rank() over (order by spells.category) as integer)
    end as category_key,
    coalesce(categories.rated, true) as category_rated,
    coalesce(categories.load_cap, 1) as load_cap,
    coalesce(risk_free.series_key, {{ -1 if var('risk_free_rate') is none else 0 }}) as risk_free_key,
    coalesce(market.series_key, -1) as index_key,
    -- Funds that have the same risk-free series and index have the same yardstick.
    cast(dense_rank() over (order by risk_free.series_key, market.series_key) as integer) as yardstick_key
from spells
left join {{ ref('categories') }} as categories on spells.category = categories.category
left join {{ ref('series') }} as risk_free
    on coalesce(categories.risk_free_id, {{ literal(var('risk_free_id')) }}) = risk_free.id
left join {{ ref('series') }} as market
    on coalesce(spells.index_id, categories.index_id, {{ literal(var('index') | first | default(none)) }}) = market.id
where spells.from_month <= spells.to_month
