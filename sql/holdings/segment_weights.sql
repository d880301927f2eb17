-- The long and short weight in each segment of each breakdown. Eligible weight without the attribute has no segment.
-- A bond derivative has no maturity range: its own maturity is the contract's, not the bond's.
-- grain: snapshot_key, breakdown, segment
-- kind: view

{% set stocks = "positions.asset_class = 'stock'" %}
{% set bonds = "positions.asset_class = 'bond'" %}
{% set invested = "positions.asset_class not in ('cash', 'other')" %}
{% set munis = bonds ~ " and (coalesce(profiles.muni_state, profiles.muni_sector) is not null or lower(profiles.bond_sector) like 'muni%')" %}
{% set breakdowns = [
    ('cap_band', stocks, 'profiles.cap_band'),
    ('style_box', stocks, 'profiles.style_box'),
    ('sector', stocks, 'profiles.sector'),
    ('stock_type', stocks, 'profiles.stock_type'),
    ('region', invested, 'profiles.region'),
    ('country', invested, 'profiles.country'),
    ('bond_sector', bonds, 'profiles.bond_sector'),
    ('muni_state', munis, 'profiles.muni_state'),
    ('muni_sector', munis, 'profiles.muni_sector'),
    ('maturity_range', bonds, "case when positions.instrument = 'security' then " ~ maturity_range('profiles.maturity_number', 'snapshots.day_number') ~ ' end'),
    ('coupon_range', bonds, 'profiles.coupon_range'),
] %}
{% for column in var('further_breakdowns') %}
{% set _ = breakdowns.append((
    column.label or column.name, 'true', "case when positions.instrument <> 'offset' then cast(profiles." ~ column.name ~ ' as varchar) end'
)) %}
{% endfor %}

{% for name, eligible, segment in breakdowns %}
select
    positions.snapshot_key,
    nullif({{ segment }}, 'unclassified') as segment,
    {{ literal(name) }} as breakdown,
    sum(case when positions.is_short then 0 else positions.weight end) as long_weight,
    sum(case when positions.is_short then positions.weight else 0 end) as short_weight
from {{ ref('positions') }} as positions
left join {{ ref('profiles') }} as profiles on positions.profile_key = profiles.profile_key
{% if name == 'maturity_range' %}
inner join {{ ref('snapshots') }} as snapshots on positions.snapshot_key = snapshots.snapshot_key
{% endif %}
where {{ eligible }}
group by 1, 2
{{ 'union all' if not loop.last }}
{% endfor %}
