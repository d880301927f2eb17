-- The snapshots (a portfolio at a holdings date) in which no line has an asset class. Their plain
-- securities are assumed to be stocks.
-- grain: snapshot_key

select lines.snapshot_key
from {{ ref('line_exposures') }} as lines
inner join {{ ref('security_attributes') }} as securities
    on lines.attributes_key = securities.attributes_key
inner join {{ ref('snapshots') }} as snapshots
    on lines.snapshot_key = snapshots.snapshot_key and not snapshots.is_mix
group by lines.snapshot_key
having
    not bool_or(securities.asset_class is not null)
    and bool_or(securities.instrument = 'security' and securities.held_portfolio_id is null)
