-- Downloads whose lines do not add up to the whole fund, forwards that cannot be sized, and values
-- that were calculated from prices.
-- grain: id, date, message
-- kind: input check

select
    {{ issue('warning', 'holdings', 'issuer_layout', 'totals.portfolio_id', 'totals.date') }},
    {{ say(
        '{}: by its own weights, its lines make up {}% of the fund. {}. '
        'If the file is cut short, download it again.',
        'sources.name', round_half_up('100 * least(greatest(totals.odd_share, -1e6), 1e6)'),
        "case when totals.odd_share < 1 then 'Those weights stand'
            else 'Percentages are of the lines listed' end"
    ) }} as message
from {{ ref('download_totals') }} as totals
inner join {{ source('sources') }} as sources on totals.source_key = sources.source_key
where totals.odd_share is not null
union
select
    {{ issue('warning', 'holdings', 'issuer_layout', 'lines.portfolio_id', 'lines.date') }},
    {{ say(
        '{}: the forward {} has no rate, and counts at its unrealized '
        'gain or loss.', 'sources.name', 'lines.name'
    ) }} as message
from {{ ref('download_amounts') }} as lines
inner join {{ source('sources') }} as sources on lines.source_key = sources.source_key
where lines.sized_by = 'quantity' and lines.own_exposure is null
union
select
    {{ issue('warning', 'holdings', 'value_from_price', 'lines.portfolio_id', 'lines.date') }},
    {{ say(
        '{}: it lists no values, so each is the quantity times the price. If a price is per 100, '
        'in another currency or not current, add a market_value column.', 'sources.name'
    ) }} as message
from {{ ref('download_classes') }} as lines
inner join {{ source('sources') }} as sources on lines.source_key = sources.source_key
where lines.values_are_products and lines.market_value is null
union
select
    {{ issue('error', 'holdings', 'missing_size', 'lines.portfolio_id', 'lines.date') }},
    {{ say(
        '{}: {} may be priced per 100 or per contract, so its quantity times its price is not '
        'taken as its value. Add a market_value column.', 'sources.name',
        'coalesce(lines.name, lines.ticker, lines.security_id)'
    ) }} as message
from {{ ref('download_classes') }} as lines
inner join {{ source('sources') }} as sources on lines.source_key = sources.source_key
where lines.values_are_products and lines.market_value is null and not lines.is_priced_per_unit
