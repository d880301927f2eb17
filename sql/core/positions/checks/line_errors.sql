-- Holdings lines with no market value or weight, weights that look like percentages, and portfolios
-- whose holdings on one date come from several files.
-- grain: code, id, date
-- kind: input check
-- needs: holdings

{% set signs -%}
case
            when snapshots.gross_weight > snapshots.listed_total + 1e-9 then ' without their signs'
            else ''
        end
{%- endset %}

select
    {{ issue('error', 'holdings', 'missing_size', 'snapshots.portfolio_id', 'snapshots.date') }},
    {{ say(
        '{}: {} on {} has a line with no size. Give every line a market_value, or every line a '
        'weight.',
        place('min(sources.name)', 'min(given.source_row)'), 'snapshots.portfolio_id',
        'snapshots.date'
    ) }} as message
from {{ ref('snapshots') }} as snapshots
inner join {{ source('holdings') }} as given
    on snapshots.portfolio_id = given.portfolio_id and snapshots.date = given.date
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where
    snapshots.lacks_size and given.exposure is null
    and case when snapshots.is_weighted then given.weight else given.market_value end is null
group by snapshots.portfolio_id, snapshots.date
union all
select
    {{ issue(
        'error', 'holdings', 'looks_like_percent', 'snapshots.portfolio_id', 'snapshots.date'
    ) }},
    {{ say(
        '{}, column {}: the weights of {} on {} add up to {}{}, so they look like percentages, '
        'but weights are read as fractions (0.05 means 5%). '
        ~ unit_remedy(),
        'sources.name', header_of('weight'), 'snapshots.portfolio_id', 'snapshots.date',
        'cast(snapshots.gross_weight as decimal(30, 2))', signs
    ) }} as message
from {{ ref('snapshots') }} as snapshots
inner join {{ source('sources') }} as sources on snapshots.source_key = sources.source_key
where
    snapshots.is_weighted and not sources.unit_stated
    and (abs(snapshots.listed_total) > 3 or snapshots.largest_line > 8)
union all
select
    case when snapshots.from_publisher then 'error' else 'warning' end as severity,
    'holdings' as input_table,
    snapshots.portfolio_id as id,
    snapshots.date,
    'several_sources' as code,
    {{ say(
        '{} on {} has lines in both {} and {}, which would be added together. If both list the '
        'whole portfolio, keep only one of the two.',
        'snapshots.portfolio_id', 'snapshots.date', 'one.name', 'other.name'
    ) }} as message
from {{ ref('snapshots') }} as snapshots
inner join {{ source('sources') }} as one on snapshots.source_key = one.source_key
inner join {{ source('sources') }} as other on snapshots.last_source_key = other.source_key
-- Two filings that are both in use are parts of one report.
where
    snapshots.source_key <> snapshots.last_source_key
    and (one.shape <> 'filing' or other.shape <> 'filing')
