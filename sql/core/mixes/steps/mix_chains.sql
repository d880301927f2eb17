-- Each mix with itself and every mix that it holds, at any date and depth, and one chain that leads
-- there. The walk stops at the limit of layers, and on coming back to where it began.
-- grain: mix_id, held_mix_id, depth

with recursive links as (
    select distinct
        mix_id,
        id as held_mix_id
    from {{ ref('mix_weights') }}
    where kind = 'mix'
),

walk (mix_id, held_mix_id, depth, chain) as (
    select
        mix_id,
        mix_id as held_mix_id,
        0 as depth,
        mix_id as chain
    from {{ ref('mixes') }}
    union all
    select
        walk.mix_id,
        links.held_mix_id,
        walk.depth + 1 as depth,
        walk.chain || ' -> ' || links.held_mix_id as chain
    from walk
    inner join links on walk.held_mix_id = links.mix_id
    where
        walk.depth < {{ var('mix_layers') }} and (walk.depth = 0 or walk.held_mix_id <> walk.mix_id)
)

select
    mix_id,
    held_mix_id,
    depth,
    min(chain) as chain
from walk
group by mix_id, held_mix_id, depth
