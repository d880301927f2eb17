-- The weighted sums behind every portfolio statistic, by side, in one pass. macros/statistics.sql defines them.
-- What a security adds is worked out once for all who hold it, and eligibility once for each kind of position.
-- grain: snapshot_key, is_short

{% set known = var('known_attributes') %}

with terms as (
    select
        {% call(name, eligible, top, bottom, finish) each_statistic() %}
        {% if name in known and name != 'maturity' %}
        case when ({{ bottom }}) is not null then {{ top }} end as {{ name }}_top,
        case when ({{ top }}) is not null then {{ bottom }} end as {{ name }}_bottom,
        {% endif %}
        {% endcall %}
        profile_key,
        maturity_date,
        coupon is not null as has_coupon
    from {{ ref('profiles') }}
),

held as (
    select
        terms.*,
        positions.snapshot_key,
        positions.is_short,
        positions.asset_class,
        positions.instrument,
        case
            when terms.maturity_date is not null
                then greatest({{ days('snapshots.date', 'terms.maturity_date') }}, 0) / cast(365.25 as double)
        end as maturity_top,
        case when terms.maturity_date is not null then 1 end as maturity_bottom,
        abs(positions.weight) as weight
    from {{ ref('positions') }} as positions
    inner join terms on positions.profile_key = terms.profile_key
    inner join {{ ref('snapshots') }} as snapshots on positions.snapshot_key = snapshots.snapshot_key
    where positions.instrument <> 'offset'
),

kinds as (
    select
        snapshot_key,
        is_short,
        asset_class,
        instrument,
        has_coupon,
        {% call(name, eligible, top, bottom, finish) each_statistic() %}
        {% if name in known %}
        sum(weight * {{ name }}_top) as {{ name }}_top,
        sum(weight * {{ name }}_bottom) as {{ name }}_bottom,
        {% if '1' not in (top, bottom) %}
        sum(case when {{ name }}_top is not null then weight end) as {{ name }}_covered,
        {% endif %}
        {% endif %}
        {% endcall %}
        sum(weight) as weight
    from held
    group by snapshot_key, is_short, asset_class, instrument, has_coupon
)

select
    {% call(name, eligible, top, bottom, finish) each_statistic() %}
    {% set total = 'sum(case when ' ~ eligible ~ ' then ' ~ name ~ '_%s end)' %}
    sum(case when {{ eligible }} then weight end) as {{ name }}_eligible,
    {% if name in known %}
    {{ total | format('top' if top == '1' else 'bottom' if bottom == '1' else 'covered') }} as {{ name }}_covered,
    {{ finish | format(safe_divide(total | format('top'), total | format('bottom'))) }} as {{ name }}_value,
    {% else %}
    {{ blank('double') }} as {{ name }}_covered,
    {{ blank('double') }} as {{ name }}_value,
    {% endif %}
    {% endcall %}
    snapshot_key,
    is_short
from kinds
group by snapshot_key, is_short
