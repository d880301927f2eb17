-- The long and short weight in each segment of each breakdown. Holdings that the breakdown covers
-- but that lack the attribute have a NULL segment. A bond derivative has no maturity range: its own
-- maturity is the contract's, not the bond's.
-- grain: snapshot_key, breakdown, segment
-- kind: view

{% set bond_maturity %}
case
        when positions.instrument = 'security'
            then {{ maturity_range('securities.maturity_number', 'snapshots.day_number') }}
    end
{% endset %}

{% macro weights_by(breakdown, segment) %}
select
    positions.snapshot_key,
    nullif({{ segment }}, 'unclassified') as segment,
    {{ literal(breakdown) }} as breakdown,
    sum(case when positions.is_short then 0 else positions.weight end) as long_weight,
    sum(case when positions.is_short then positions.weight else 0 end) as short_weight
from {{ ref('look_through_positions') }} as positions
left join {{ ref('security_attributes') }} as securities
    on positions.attributes_key = securities.attributes_key
{% endmacro %}

{% for attribute in ['cap_band', 'style_box', 'sector', 'stock_type'] %}
{{ weights_by(attribute, 'securities.' ~ attribute) }}
where positions.asset_class = 'stock'
group by 1, 2
union all
{% endfor %}
{% for attribute in ['region', 'country'] %}
{{ weights_by(attribute, 'securities.' ~ attribute) }}
where positions.asset_class not in ('cash', 'other')
group by 1, 2
union all
{% endfor %}
{% for attribute in ['bond_sector', 'coupon_range'] %}
{{ weights_by(attribute, 'securities.' ~ attribute) }}
where positions.asset_class = 'bond'
group by 1, 2
union all
{% endfor %}
{% for attribute in ['muni_state', 'muni_sector'] %}
{{ weights_by(attribute, 'securities.' ~ attribute) }}
where
    positions.asset_class = 'bond'
    and (
        coalesce(securities.muni_state, securities.muni_sector) is not null
        or lower(securities.bond_sector) like 'muni%'
    )
group by 1, 2
union all
{% endfor %}
{{ weights_by('maturity_range', bond_maturity) }}
inner join {{ ref('snapshots') }} as snapshots on positions.snapshot_key = snapshots.snapshot_key
where positions.asset_class = 'bond'
group by 1, 2
{% for column in var('further_breakdowns') %}
{% set further_attribute %}
case when positions.instrument <> 'offset' then cast(securities.{{ column.name }} as varchar) end
{% endset %}
union all
{{ weights_by(column.label or column.name, further_attribute) }}
group by 1, 2
{% endfor %}
