-- The weights of the filed reports whose holdings were kept only as totals. Held funds are looked
-- through, up to four levels deep.
-- grain: portfolio_id, date, asset_class, is_short, is_us, is_emerging, is_municipal, is_loan

{% set traits = ['asset_class', 'is_us', 'is_emerging', 'is_municipal', 'is_loan'] %}
{% set deepest = 4 %}

with recursive spread (
    portfolio_id, date, depth, held_key, {{ traits | join(', ') }}, weight
) as (
    select
        own.portfolio_id,
        own.date,
        0 as depth,
        own.held_key,
        {% for trait in traits %}
        own.{{ trait }},
        {% endfor %}
        own.weight
    from {{ ref('filed_exposures') }} as own
    where own.is_summed
    union all
    select
        spread.portfolio_id,
        spread.date,
        spread.depth + 1 as depth,
        held.held_key,
        {% for trait in traits %}
        held.{{ trait }},
        {% endfor %}
        spread.weight * held.weight as weight
    from spread
    inner join {{ ref('filed_exposures') }} as held on spread.held_key = held.report_key
    where spread.depth < {{ deepest }}
)

select
    spread.portfolio_id,
    spread.date,
    spread.weight < 0 as is_short,
    {% for trait in traits %}
    spread.{{ trait }},
    {% endfor %}
    sum(spread.weight) as weight
from spread
where spread.held_key is null or spread.depth = {{ deepest }}
group by 1, 2, 3, 4, 5, 6, 7, 8
