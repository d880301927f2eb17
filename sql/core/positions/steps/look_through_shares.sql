-- How much of each held portfolio a snapshot (a portfolio at a holdings date) owns, summed over all
-- paths.
-- grain: snapshot_key, held_snapshot_key, instrument, direction

select
    snapshot_key,
    held_snapshot_key,
    instrument,
    direction,
    sum(weight) as weight
from {{ ref('look_through_paths') }}
group by snapshot_key, held_snapshot_key, instrument, direction
