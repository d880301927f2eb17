-- Snapshots in which no line has an asset class. Their plain securities are taken to be stocks.
-- grain: snapshot_key

select lines.snapshot_key
from {{ ref('sized_lines') }} as lines
inner join {{ ref('profiles') }} as profiles on lines.profile_key = profiles.profile_key
group by lines.snapshot_key
having
    not bool_or(profiles.asset_class is not null)
    and bool_or(profiles.instrument = 'security' and profiles.held_portfolio_id is null)
