-- Mean net weights over the 36 months to each holdings date, and the shares within stocks and
-- bonds. A share by country is of the weight that has one, which leaves out index derivatives.
-- grain: portfolio_id, date

{% macro within(asset_class, test, among='true') -%}
sum(case when asset_class = '{{ asset_class }}' and {{ test }} then weight else 0 end)
        / nullif(sum(weight) filter (where asset_class = '{{ asset_class }}' and {{ among }}), 0)
{%- endmacro %}

with past as (
    select
        windows.date as as_of,
        exposures.*
    from {{ ref('category_windows') }} as windows
    inner join {{ ref('category_exposures') }} as exposures
        on windows.portfolio_id = exposures.portfolio_id and windows.past_date = exposures.date
),

top_sectors as (
    select
        portfolio_id,
        as_of,
        sector,
        weight
    from (
        select
            portfolio_id,
            as_of,
            sector,
            sum(weight) as weight
        from past
        where sector is not null
        group by portfolio_id, as_of, sector
    ) as sectors
    qualify
        row_number() over (
            partition by portfolio_id, as_of order by {{ to_places('weight', 10) }} desc, sector asc
        ) = 1
),

sums as (
    select
        portfolio_id,
        as_of,
        count(distinct date) as dates,
        {% for asset_class in ['stock', 'bond', 'cash'] %}
        sum(case when asset_class = '{{ asset_class }}' then weight else 0 end)
            as {{ asset_class }},
        {% endfor %}
        sum(case when asset_class = 'stock' and is_short then -weight else 0 end) as short_stock,
        sum(case when asset_class = 'other' then abs(weight) else 0 end) as gross_other,
        sum(case when asset_class in ('preferred', 'convertible') then weight else 0 end) as hybrid,
        {{ within('stock', 'is_us', 'is_us is not null') }} as us_share,
        {{ within('stock', 'is_emerging', 'is_emerging is not null') }} as emerging_share,
        {{ within('bond', 'is_municipal') }} as municipal_share,
        {{ within('bond', 'not is_us', 'is_us is not null') }} as foreign_bond_share,
        {% for sum in ['scored_weight', 'size_points', 'style_points'] %}
        sum({{ sum }}) filter (where asset_class = 'stock' and not is_short)
            as {{ sum }},
        {% endfor %}
        sum(weight) filter (where asset_class = 'stock' and is_whole) as whole_stock
    from past
    group by portfolio_id, as_of
)

select
    sums.portfolio_id,
    sums.as_of as date,
    sums.dates,
    {% for weight in ['stock', 'bond', 'cash', 'short_stock', 'gross_other', 'hybrid'] %}
    sums.{{ weight }} / sums.dates as {{ weight }},
    {% endfor %}
    sums.us_share,
    sums.emerging_share,
    sums.municipal_share,
    sums.foreign_bond_share,
    top_sectors.sector,
    {{ safe_divide('top_sectors.weight', 'sums.whole_stock') }} as sector_share,
    {{ safe_divide('sums.size_points', 'sums.scored_weight') }} as size_score,
    {{ safe_divide('sums.style_points', 'sums.scored_weight') }} as value_growth_score
from sums
left join top_sectors
    on sums.portfolio_id = top_sectors.portfolio_id and sums.as_of = top_sectors.as_of
