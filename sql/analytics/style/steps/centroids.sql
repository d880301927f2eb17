-- The mean raw size and style scores of the long and the short side (equations 2 and 3), over the
-- stocks that have both scores, and the side's center on the rescaled grid. Where the stocks are in
-- several geographic zones, the size knots (the raw scores at the grid lines) are the weighted
-- means of the stocks' own knots.
-- grain: snapshot_key, is_short

with sums as (
    select
        positions.snapshot_key,
        positions.is_short,
        sum(positions.weight) as stock_weight,
        {% for column in ['size_score', 'value_growth_score', 'small_knot', 'giant_knot'] %}
        sum(case
            when securities.style_box is not null
                then positions.weight * securities.{{ column }}
        end) as {{ column }},
        {% endfor %}
        sum(case when securities.style_box is not null then positions.weight end) as scored_weight
    from {{ ref('look_through_positions') }} as positions
    inner join {{ ref('security_attributes') }} as securities
        on positions.attributes_key = securities.attributes_key
    where positions.asset_class = 'stock' and positions.weight <> 0
    group by positions.snapshot_key, positions.is_short
),

means as (
    select
        snapshot_key,
        is_short,
        {% for column in ['size_score', 'value_growth_score', 'small_knot', 'giant_knot'] %}
        {{ column }} / scored_weight as {{ column }},
        {% endfor %}
        scored_weight,
        abs(coalesce(scored_weight, 0) / stock_weight) as coverage
    from sums
)

select
    means.*,
    case when scored_weight is not null then {{ rescale_style('value_growth_score') }} end
        as center_x,
    case
        when scored_weight is not null
            then {{ rescale_size('size_score', 'small_knot', 'giant_knot') }}
    end as center_y
from means
