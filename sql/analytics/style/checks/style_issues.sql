-- Stocks that get no size score, and style boxes that are based on a small part of a portfolio.
-- grain: code, id, date, message
-- kind: check

with markets as (
    select
        attributes_date,
        zone,
        count(distinct company) as companies
    from {{ ref('stock_universe') }}
    group by attributes_date, zone
)

select
    {{ issue('warning', 'securities', 'no_cap_bands') }},
    {{ say(
        'Stocks {} get no market cap band or size score: a market needs {} companies, and the '
        "securities table has {} in this market. Give cap_breakpoints or more of the market's "
        'companies, or lower style.min_companies.',
        "case securities.zone when 'Unplaced' then 'without a known country' "
        "else 'in the zone ' || securities.zone end",
        var('style.min_companies'), 'min(coalesce(markets.companies, 0))'
    ) }} as message
from {{ ref('security_attributes') }} as securities
left join markets
    on securities.attributes_date = markets.attributes_date and securities.zone = markets.zone
where
    securities.market_cap > 0 and securities.size_score is null and securities.cap_band is null
    and coalesce(securities.asset_class, 'stock') = 'stock'
group by securities.zone
union all
select
    {{ issue('warning', 'securities', 'thin_market') }},
    {{ say(
        'Style scores in the zone {} are percentiles among only {} companies. Give more of the '
        "market's companies, or your own style scores.", 'markets.zone', 'min(markets.companies)'
    ) }} as message
from markets
inner join {{ ref('stock_universe') }} as stocks
    on markets.attributes_date = stocks.attributes_date and markets.zone = stocks.zone
inner join {{ ref('style_scores') }} as scores
    on stocks.attributes_date = scores.attributes_date and stocks.security_id = scores.security_id
where markets.companies < {{ var('style.min_companies') }}
group by markets.zone
union all
select
    {{ issue('warning', 'securities', 'low_style_coverage', 'portfolio_id', 'date') }},
    {{ say(
        '{} on {}: the {} style box is based on {} of its stock weight. Add the other stocks to '
        'securities.', 'portfolio_id', 'date', 'side', percent('coverage')
    ) }} as message
from {{ ref('portfolio_styles') }}
where coverage > 0 and coverage < 0.8
