-- Points around each ellipse (equations 10 and 15), whole and clipped.
-- Python fills this from {{ ref('zone_cutoffs') }}.
-- grain: snapshot_key, is_short, grid, point
-- kind: python

select
    {{ blank('integer') }} as snapshot_key,
    {{ blank('boolean') }} as is_short,
    {{ blank('integer') }} as grid,
    {{ blank('integer') }} as point,
    {{ blank('double') }} as x,
    {{ blank('double') }} as y
where false
