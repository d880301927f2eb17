-- The nearest known id for each unmatched one. Engines share no spelling distance, so Python fills
-- this. It reads {{ ref('unmatched_ids') }} and {{ ref('known_ids') }}.
-- grain: kind, id
-- kind: python

select
    {{ blank('varchar') }} as kind,
    {{ blank('varchar') }} as id,
    {{ blank('varchar') }} as nearest_id
where false
