-- Mean net weights over the 36 months to each holdings date, and the shares within stocks and
-- bonds. A share by country is relative to the weight that has a country, which leaves out index
-- derivatives. Reports whose holdings were kept only as totals have no sectors, size scores or
-- style scores, and take them from the next report that was kept in full. Otherwise every stock
-- fund would seem to have just changed its category.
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
),

described as (
    select
        sums.*,
        coalesce(min(case when whole_stock is not null then as_of end) over (
            partition by portfolio_id order by as_of desc
        ), as_of) as whole_date
    from sums
)

select
    own.portfolio_id,
    own.as_of as date,
    own.dates,
    {% for weight in ['stock', 'bond', 'cash', 'short_stock', 'gross_other', 'hybrid'] %}
    own.{{ weight }} / own.dates as {{ weight }},
    {% endfor %}
    own.us_share,
    own.emerging_share,
    own.municipal_share,
    own.foreign_bond_share,
    top_sectors.sector,
    {{ safe_divide('top_sectors.weight', 'whole.whole_stock') }} as sector_share,
    {{ safe_divide('whole.size_points', 'whole.scored_weight') }} as size_score,
    {{ safe_divide('whole.style_points', 'whole.scored_weight') }} as value_growth_score
from described as own
inner join described as whole
    on own.portfolio_id = whole.portfolio_id and own.whole_date = whole.as_of
left join top_sectors
    on whole.portfolio_id = top_sectors.portfolio_id and whole.as_of = top_sectors.as_of
