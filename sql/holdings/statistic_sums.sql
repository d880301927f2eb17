-- The weighted sums behind every portfolio statistic, by side, in one pass. macros/statistics.sql defines them.
-- grain: snapshot_key, is_short

with held as (
    select
        positions.snapshot_key,
        positions.is_short,
        positions.asset_class,
        positions.instrument,
        {% for column in var('attributes') if column.type in ['number', 'fraction', 'boolean'] %}
        profiles.{{ column.name }},
        {% endfor %}
        case
            when profiles.maturity_date is not null
                then greatest({{ days('snapshots.date', 'profiles.maturity_date') }}, 0) / cast(365.25 as double)
        end as years_to_maturity,
        abs(positions.weight) as weight
    from {{ ref('positions') }} as positions
    inner join {{ ref('profiles') }} as profiles on positions.profile_key = profiles.profile_key
    inner join {{ ref('snapshots') }} as snapshots on positions.snapshot_key = snapshots.snapshot_key
    where positions.instrument <> 'offset'
)

select
    {% call(name, eligible, top, bottom, finish) each_statistic() %}
    {% set counted = '(' ~ eligible ~ ') and (' ~ top ~ ') * (' ~ bottom ~ ') is not null' %}
    sum(case when {{ eligible }} then weight end) as {{ name }}_eligible,
    {% if name in var('known_attributes') %}
    sum(case when {{ counted }} then weight end) as {{ name }}_covered,
    {{ finish | format(safe_divide(
        'sum(case when ' ~ counted ~ ' then weight * (' ~ top ~ ') end)',
        'sum(case when ' ~ counted ~ ' then weight * (' ~ bottom ~ ') end)',
    )) }} as {{ name }}_value,
    {% else %}
    {{ blank('double') }} as {{ name }}_covered,
    {{ blank('double') }} as {{ name }}_value,
    {% endif %}
    {% endcall %}
    snapshot_key,
    is_short
from held
group by snapshot_key, is_short
