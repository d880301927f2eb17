-- Weight that could not be placed as the user may have expected, with how much is at stake.
-- grain: code, id, date
-- kind: check
-- needs: holdings

{% set derivative = "profiles.instrument not in ('security', 'offset')" %}
{% set unplaced = 'profiles.asset_class is null and profiles.held_portfolio_id is null' %}
{% set findings = [
    ('option_without_delta', 'option has no delta, and counts', 'options have no delta, and count',
        ' as other at market value', 'An option needs a delta and an exposure to be placed.'),
    ('unknown_underlying', 'derivative has an underlying of unknown class, and counts',
        'derivatives have an underlying of unknown class, and count',
        ' as other', 'Add the underlying to securities, with its asset_class.'),
    ('no_asset_class', 'line has no asset class, and counts', 'lines have no asset class, and count',
        ' as other', 'Give the asset_class in securities, or the holdings of a held fund.'),
    ('unlisted_underlying', 'stock derivative has', 'stock derivatives have',
        ' an underlying that no input describes', 'Add the underlying to securities, or give its holdings.'),
    ('doubtful_match', 'line finds its', 'lines find their',
        ' row in securities by ticker alone, and in another country', 'If that is another company, add ISINs to both.'),
    ('fund_not_opened', 'line looks like a fund, and counts', 'lines look like funds, and each counts',
        ' as one security', 'To look through a fund, give its holdings.'),
    ('unknown_country', 'line names', 'lines name',
        ' an unknown country, which gives no region', 'Use its ISO code, or give a region.'),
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
            when profiles.is_underlying_unlisted and profiles.asset_class = 'stock' then 'unlisted_underlying'
            when profiles.is_ticker_abroad then 'doubtful_match'
            when profiles.is_unopened_fund then 'fund_not_opened'
            when profiles.is_country_unknown and coalesce(profiles.asset_class, 'stock') not in ('cash', 'other')
                then 'unknown_country'
        end as code
    from {{ ref('sized_lines') }} as lines
    inner join {{ ref('profiles') }} as profiles on lines.profile_key = profiles.profile_key
    left join {{ ref('unclassed_snapshots') }} as unclassed on lines.snapshot_key = unclassed.snapshot_key
    where
        profiles.asset_class is null or profiles.is_country_unknown or {{ derivative }}
        or profiles.is_ticker_abroad or profiles.is_unopened_fund
),

counted as (
    select
        snapshot_key,
        code,
        count(*) as lines,
        sum(abs(exposure)) as exposure
    from doubts
    where code is not null
    group by snapshot_key, code
),

largest as (
    select
        snapshot_key,
        code,
        label
    from doubts
    where code is not null
    qualify row_number() over (partition by snapshot_key, code order by abs(exposure) desc, label asc) = 1
)

select
    'warning' as severity,
    'holdings' as input_table,
    snapshots.portfolio_id as id,
    snapshots.date,
    counted.code,
    case counted.code
        {% for code, one, many, ending, remedy in findings %}
        when '{{ code }}'
            then {{ say(
                '{} on {}: {} {}' ~ ending ~ ' ({} of the portfolio{}{}). ' ~ remedy,
                'snapshots.portfolio_id', 'snapshots.date', 'counted.lines',
                'case counted.lines when 1 then ' ~ literal(one) ~ ' else ' ~ literal(many) ~ ' end',
                percent('counted.exposure / snapshots.total'),
                "case counted.lines when 1 then ': ' else '; the largest is ' end", 'largest.label'
            ) }}
        {% endfor %}
    end as message
from counted
inner join largest on counted.snapshot_key = largest.snapshot_key and counted.code = largest.code
inner join {{ ref('snapshots') }} as snapshots on counted.snapshot_key = snapshots.snapshot_key
where snapshots.total is not null
