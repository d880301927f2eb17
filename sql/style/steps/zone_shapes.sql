-- The axes, tilt and area of each ellipse. Python fills this from {{ ref('zone_cutoffs') }}.
-- grain: snapshot_key, is_short
-- kind: python

select
    {{ blank('integer') }} as snapshot_key,
    {{ blank('boolean') }} as is_short,
    {{ blank('double') }} as semi_major,
    {{ blank('double') }} as semi_minor,
    {{ blank('double') }} as tilt_degrees,
    {{ blank('double') }} as area
where false
