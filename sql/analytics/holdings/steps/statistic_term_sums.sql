-- The weighted sums of every statistic's terms, in one pass. Whether a position is eligible depends
-- only on the columns that the sums are grouped by, so the next step decides eligibility on few
-- rows. Where a statistic has a term that is always 1, that term's sum is also the weight that has
-- data; otherwise that weight needs a separate sum.
-- grain: snapshot_key, is_short, asset_class, instrument, has_coupon

{% set known = var('known_attributes') %}

with paired as (
    select
        attributes_key,
        {% call(name, unit_term) for_each_statistic() %}
        {% if name in known and name != 'maturity' %}
        case when {{ name }}_denominator is not null then {{ name }}_numerator end
            as {{ name }}_numerator,
        case when {{ name }}_numerator is not null then {{ name }}_denominator end
            as {{ name }}_denominator,
        {% endif %}
        {% endcall %}
        maturity_date,
        has_coupon
    from {{ ref('statistic_terms') }}
),

held as (
    select
        paired.*,
        positions.snapshot_key,
        positions.is_short,
        positions.asset_class,
        positions.instrument,
        case
            when paired.maturity_date is not null
                then
                    greatest({{ days('snapshots.date', 'paired.maturity_date') }}, 0)
                    / cast(365.25 as double)
        end as maturity_numerator,
        case when paired.maturity_date is not null then 1 end as maturity_denominator,
        abs(positions.weight) as weight
    from {{ ref('look_through_positions') }} as positions
    inner join paired on positions.attributes_key = paired.attributes_key
    inner join {{ ref('snapshots') }} as snapshots
        on positions.snapshot_key = snapshots.snapshot_key
    where positions.instrument <> 'offset'
)

select
    snapshot_key,
    is_short,
    asset_class,
    instrument,
    has_coupon,
    {% call(name, unit_term) for_each_statistic() %}
    {% if name in known %}
    sum(weight * {{ name }}_numerator) as {{ name }}_numerator,
    sum(weight * {{ name }}_denominator) as {{ name }}_denominator,
    {% if not unit_term %}
    sum(case when {{ name }}_numerator is not null then weight end) as {{ name }}_covered,
    {% endif %}
    {% endif %}
    {% endcall %}
    sum(weight) as weight
from held
group by snapshot_key, is_short, asset_class, instrument, has_coupon
