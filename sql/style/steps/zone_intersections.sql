-- The area that two ellipses share. Python fills this from {{ ref('zone_pairs') }} and
-- {{ ref('zone_cutoffs') }}.
-- grain: snapshot_key, other_key
-- kind: python

select
    {{ blank('integer') }} as snapshot_key,
    {{ blank('integer') }} as other_key,
    {{ blank('double') }} as shared_area
where false
