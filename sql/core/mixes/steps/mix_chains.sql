-- Each mix with itself and every mix that it holds, at any date and depth, and one chain of mixes
-- that leads to the held mix. The search stops at the limit on nesting, or when it returns to the
-- mix where it began. Each layer keeps one chain for each pair of mixes. A recursion would keep
-- every chain, and 20 mixes that hold each other have 50 million chains.
-- grain: mix_id, held_mix_id, depth
-- columns: mix_id text, held_mix_id text, depth integer, chain text

with links as (
    select distinct
        mix_id,
        id as held_mix_id
    from {{ ref('mix_weights') }}
    where kind = 'mix'
),

{% for depth in range(1, var('mix_layers') + 1) %}
{% if loop.first %}
layer_0 as (
    select
        mix_id,
        mix_id as held_mix_id,
        0 as depth,
        mix_id as chain
    from {{ ref('mixes') }}
),

{% endif %}
layer_{{ depth }} as (
    select
        holders.mix_id,
        links.held_mix_id,
        {{ depth }} as depth,
        min(holders.chain || ' -> ' || links.held_mix_id) as chain
    from layer_{{ depth - 1 }} as holders
    inner join links on holders.held_mix_id = links.mix_id
    where holders.depth = 0 or holders.held_mix_id <> holders.mix_id
    group by holders.mix_id, links.held_mix_id
){{ ',' if not loop.last }}

{% endfor %}
select * from layer_0
{% for depth in range(1, var('mix_layers') + 1) %}
union all
select * from layer_{{ depth }}
{% endfor %}
