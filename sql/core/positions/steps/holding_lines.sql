-- The holdings, each with its snapshot (portfolio and holdings date) and its size, as a market
-- value or a weight according to the snapshot. Lots of one security are separate lines, so only the
-- source row tells them apart.
-- grain: source_key, source_row
-- kind: view

select
    snapshots.snapshot_key,
    snapshots.total,
    snapshots.previous_date,
    snapshots.date,
    snapshots.valid_until,
    given.source_key,
    given.source_row,
    coalesce(shared.new_id, given.security_id) as security_id,
    given.security_id as given_id,
    given.has_given_id,
    given.only_in,
    given.instrument,
    given.underlying_id,
    given.from_publisher,
    given.is_part,
    {% for column in var('line_attributes') %}
    given.{{ column.name }},
    {% endfor %}
    coalesce(case when snapshots.is_weighted then given.weight else given.market_value end, 0)
        as line_value,
    given.shares,
    given.exposure * snapshots.exposure_scale as exposure,
    given.delta
from {{ ref('named_lines') }} as given
inner join {{ ref('snapshots') }} as snapshots
    on given.portfolio_id = snapshots.portfolio_id and given.date = snapshots.date
left join {{ ref('shared_ids') }} as shared
    on
        given.portfolio_id = shared.portfolio_id and given.date = shared.date
        and {{ has_label('given', 'shared') }}
