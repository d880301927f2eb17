-- What each part of a mix refers to: its series, its portfolio and its expense ratio. A share class
-- has its portfolio's holdings, and a portfolio has the returns of its return_id, or else of its
-- own id, or else of its only share class. A name that differs only in letter case is accepted if
-- it is unambiguous. CASH does not mean the stock with that ticker, unless that stock has a series.
-- grain: given_id

with given as (
    select distinct id from {{ ref('mix_rows') }}
    where weight <> 0
),

indexes as (
    {{ one_row_per_key('indexes') }}
),

folded as (
    select
        lower(alias) as alias,
        min(id) as id
    from {{ ref('part_names') }}
    group by lower(alias)
    having min(id) = max(id)
),

named as (
    select
        given.id as given_id,
        namesake.id is null and upper(given.id) = 'CASH' as is_cash,
        coalesce(exact.id, folded.id) as id,
        exact.id is null and folded.id is not null as is_recased
    from given
    left join {{ ref('part_names') }} as exact on given.id = exact.alias
    left join folded on lower(given.id) = folded.alias
    left join {{ ref('part_series') }} as namesake on given.id = namesake.id
),

funds as (
    select
        given_id,
        id,
        is_recased
    from named
    where not is_cash
),

only_classes as (
    select
        classes.portfolio_id,
        min(classes.fund_id) as fund_id
    from {{ ref('listed_funds') }} as classes
    inner join {{ ref('part_series') }} as series on classes.fund_id = series.id
    group by classes.portfolio_id
    having count(*) = 1
)

select
    funds.given_id,
    coalesce(funds.id, funds.given_id) as id,
    case
        when mixes.mix_id is not null then 'mix'
        when listed.fund_id is not null or own.portfolio_id is not null then 'fund'
        when securities.security_id is not null then 'security'
        when funds.id is not null then 'fund'
    end as kind,
    funds.is_recased,
    coalesce(listed.name, portfolios.name, indexes.name, securities.name, funds.id) as name,
    coalesce(series.series_key, stand_in.series_key) as series_key,
    coalesce(mixes.mix_id, own.portfolio_id, shared.portfolio_id) as portfolio_id,
    coalesce(own.last_date, shared.last_date) as last_holdings_date,
    securities.asset_class,
    costs.expense_ratio
from funds
left join {{ ref('mixes') }} as mixes on funds.id = mixes.mix_id
left join {{ ref('listed_funds') }} as listed on funds.id = listed.fund_id
left join {{ ref('portfolios') }} as portfolios on funds.id = portfolios.portfolio_id
left join indexes on funds.id = indexes.index_id
left join {{ ref('security_rows') }} as securities
    on funds.id = securities.security_id and securities.valid_until = {{ doomsday() }}
left join {{ ref('holdings_spans') }} as own on funds.id = own.portfolio_id
left join {{ ref('holdings_spans') }} as shared on listed.portfolio_id = shared.portfolio_id
left join only_classes on funds.id = only_classes.portfolio_id
left join {{ ref('part_series') }} as series on funds.id = series.id
left join {{ ref('part_series') }} as stand_in
    on coalesce(portfolios.return_id, only_classes.fund_id) = stand_in.id
left join {{ ref('fund_expenses') }} as costs on funds.id = costs.id
union all
select
    named.given_id,
    'CASH' as id,
    'cash' as kind,
    false as is_recased,
    'Cash' as name,
    coalesce(risk_free.series_key, {{ 'null' if var('risk_free_rate') is none else 0 }})
        as series_key,
    {{ blank('varchar') }} as portfolio_id,
    {{ blank('date') }} as last_holdings_date,
    'cash' as asset_class,
    {{ blank('double') }} as expense_ratio
from named
left join {{ ref('part_series') }} as risk_free
    on risk_free.id = cast({{ literal(var('risk_free_id')) }} as varchar)
where named.is_cash
