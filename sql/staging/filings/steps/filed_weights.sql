-- The rows that filings add to summed_holdings: each report's weights, with no more detail than
-- category assignment needs. A held fund has the key of its latest report by that date, or else of
-- its earliest. These rows are needed only if some report's holdings were kept only as totals.
-- grain: report_key, held_key, asset_class, country, is_municipal, is_loan, is_short
-- kind: view
-- feeds: summed_holdings

with reports as (
    select
        report_key,
        portfolio_id,
        date,
        net_assets,
        detail,
        {{ validity('date', 'portfolio_id') }}
    from {{ ref('filed_reports') }}
    where lines > 0 and net_assets > 0
),

derivatives as (
    select
        report_key,
        held_portfolio_id,
        asset_class,
        market_value,
        coalesce(exposure * coalesce(delta, 1), market_value) as amount
    from {{ ref('filed_derivatives') }}
),

amounts as (
    select
        report_key,
        held_portfolio_id,
        asset_class,
        country,
        bond_sector,
        sum(market_value) as amount
    from {{ ref('filed_securities') }}
    group by report_key, held_portfolio_id, asset_class, country, bond_sector, market_value < 0
    {% for relation, held, asset_class, amount in [
        ('derivatives', 'held_portfolio_id', 'asset_class', 'amount'),
        ('derivatives', blank('varchar'), "'cash'", 'market_value - amount'),
        (ref('filed_remainders'), blank('varchar'), 'asset_class', 'market_value'),
    ] %}
    union all
    select
        report_key,
        {{ held }} as held_portfolio_id,
        {{ asset_class }} as asset_class,
        {{ blank('varchar') }} as country,
        {{ blank('varchar') }} as bond_sector,
        {{ amount }} as amount
    from {{ relation }}
    {% endfor %}
)

select
    reports.report_key,
    reports.portfolio_id,
    reports.date,
    reports.detail = 'summed' as is_summed,
    held.report_key as held_key,
    coalesce(amounts.asset_class, 'other') as asset_class,
    amounts.country,
    amounts.bond_sector = 'Municipal' as is_municipal,
    amounts.bond_sector = 'Loan' as is_loan,
    amounts.amount < 0 as is_short,
    sum(amounts.amount / reports.net_assets) as weight,
    true as has_direction,
    {{ blank('integer') }} as source_key,
    {{ blank('integer') }} as source_row
from amounts
inner join reports on amounts.report_key = reports.report_key
left join reports as held
    on
        amounts.held_portfolio_id = held.portfolio_id and {{ in_force('held', 'reports.date') }}
        and {{ literal(var('holdings.look_through')) }}
where
    exists (
        select 1 from {{ ref('filed_reports') }} as any_report
        where any_report.detail = 'summed'
    )
group by 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
