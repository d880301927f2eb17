-- Weight that could not be placed as the user may have expected, with how much is at stake.
-- grain: code, id, date
-- kind: check
-- needs: holdings

{% set derivative = "profiles.instrument not in ('security', 'offset')" %}
{% set unplaced = 'profiles.asset_class is null and profiles.held_portfolio_id is null' %}
{% set findings = [
    ('option_without_delta', 'options have no delta, and count as other at market value', 'Give their delta and exposure.'),
    ('unknown_underlying', 'derivatives have an underlying of unknown class, and count as other', 'Add the underlying to securities, with its asset_class.'),
    ('no_asset_class', 'lines have no asset class, and count as other', 'Give their asset_class in securities, or the holdings of a held fund.'),
    ('unknown_country', 'lines name a country that is not known, and have no region', 'Use its ISO code, or give a region.'),
] %}

with doubts as (
    select
        lines.snapshot_key,
        lines.exposure,
        coalesce(profiles.name, profiles.security_id) || coalesce(' on ' || profiles.underlying_id, '')
        || case when profiles.is_country_unknown then ' in ' || profiles.country else '' end as label,
        case
            when lines.lacks_delta then 'option_without_delta'
            when {{ unplaced }} and {{ derivative }} then 'unknown_underlying'
            when {{ unplaced }} and profiles.instrument = 'security' and unclassed.snapshot_key is null then 'no_asset_class'
            when profiles.is_country_unknown and profiles.asset_class not in ('cash', 'other') then 'unknown_country'
        end as code
    from {{ ref('sized_lines') }} as lines
    inner join {{ ref('profiles') }} as profiles on lines.profile_key = profiles.profile_key
    left join {{ ref('unclassed_snapshots') }} as unclassed on lines.snapshot_key = unclassed.snapshot_key
    where profiles.asset_class is null or profiles.is_country_unknown or profiles.instrument = 'option'
)

select
    'warning' as severity,
    'holdings' as input_table,
    snapshots.portfolio_id as id,
    snapshots.date,
    doubts.code,
    case doubts.code
        {% for code, finding, remedy in findings %}
        when '{{ code }}'
            then {{ say(
                '{} on {}: {} ' ~ finding ~ ' ({} of the portfolio; one is {}). ' ~ remedy,
                'snapshots.portfolio_id', 'snapshots.date', 'count(*)',
                percent('sum(abs(doubts.exposure)) / snapshots.total'), 'min(doubts.label)'
            ) }}
        {% endfor %}
    end as message
from doubts
inner join {{ ref('snapshots') }} as snapshots on doubts.snapshot_key = snapshots.snapshot_key
where doubts.code is not null and snapshots.total is not null
group by snapshots.portfolio_id, snapshots.date, snapshots.total, doubts.code
union all
select
    {{ issue('warning', 'holdings', 'exposure_ignored', 'snapshots.portfolio_id', 'snapshots.date') }},
    {{ say(
        '{} on {}: {} has an exposure but is not marked as a derivative, so it counts at market value. Set its instrument.',
        'snapshots.portfolio_id', 'snapshots.date', 'min(lines.security_id)'
    ) }} as message
from {{ ref('holding_lines') }} as lines
inner join {{ ref('snapshots') }} as snapshots on lines.snapshot_key = snapshots.snapshot_key
where lines.instrument = 'security' and abs(lines.exposure - lines.line_value) > 0.01 * abs(lines.line_value)
group by snapshots.portfolio_id, snapshots.date
