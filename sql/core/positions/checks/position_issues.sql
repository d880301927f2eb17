-- Holdings that could not be classified as the user may have expected, with the share of the
-- portfolio affected.
-- grain: code, id, date
-- kind: check
-- needs: holdings

{% set derivative %}securities.instrument not in ('security', 'offset'){% endset %}
{% set unplaced -%}
securities.asset_class is null and securities.held_portfolio_id is null
{%- endset %}

with words (code, for_one, for_several, ending, remedy) as (
    values
    (
        'option_without_delta', 'option has no delta, and counts',
        'options have no delta, and count', 'as other assets, at market value',
        'An option needs a delta and an exposure to be classified.'
    ),
    (
        'unknown_underlying', 'derivative has an underlying of unknown class, and counts',
        'derivatives have an underlying of unknown class, and count', 'as other',
        'Add the underlying to securities, with its asset_class.'
    ),
    (
        'no_asset_class', 'line has no asset class, and counts',
        'lines have no asset class, and count', 'as other',
        'Give the asset_class in securities, or the holdings of a held fund.'
    ),
    (
        'unlisted_underlying', 'stock derivative has', 'stock derivatives have',
        'an underlying that no input describes',
        'Add the underlying to securities, or give its holdings.'
    ),
    (
        'doubtful_match', 'line is matched to its', 'lines are matched to their',
        'row in securities by ticker alone, although the countries differ',
        'If that row is another company, add ISINs to both tables.'
    ),
    (
        'fund_not_opened', 'line looks like a fund, and counts',
        'lines look like funds, and each counts', 'as one security',
        'To look through a fund, give its holdings.'
    ),
    (
        'unknown_country', 'line names', 'lines name',
        'an unknown country, which gives no region',
        'Use the ISO code of the country, or give a region.'
    )
),

flagged as (
    select
        lines.snapshot_key,
        lines.exposure,
        coalesce(securities.name, securities.security_id)
        || coalesce(' on ' || securities.underlying_id, '')
        || case when securities.is_country_unknown then ' in ' || securities.country else '' end
            as label,
        case
            when lines.lacks_delta then 'option_without_delta'
            when {{ unplaced }} and {{ derivative }} then 'unknown_underlying'
            when
                {{ unplaced }} and securities.instrument = 'security'
                and unclassed.snapshot_key is null
                then 'no_asset_class'
            when securities.is_underlying_unlisted and securities.asset_class = 'stock'
                then 'unlisted_underlying'
            when securities.is_ticker_abroad then 'doubtful_match'
            when securities.is_unopened_fund then 'fund_not_opened'
            when
                securities.is_country_unknown
                and coalesce(securities.asset_class, 'stock') not in ('cash', 'other')
                then 'unknown_country'
        end as code
    from {{ ref('line_exposures') }} as lines
    inner join {{ ref('security_attributes') }} as securities
        on lines.attributes_key = securities.attributes_key
    left join {{ ref('unclassed_snapshots') }} as unclassed
        on lines.snapshot_key = unclassed.snapshot_key
    where
        securities.asset_class is null or securities.is_country_unknown or {{ derivative }}
        or securities.is_ticker_abroad or securities.is_unopened_fund
),

counted as (
    select
        snapshot_key,
        code,
        count(*) as lines,
        sum(abs(exposure)) as exposure
    from flagged
    where code is not null
    group by snapshot_key, code
),

largest as (
    select
        snapshot_key,
        code,
        label
    from flagged
    where code is not null
    qualify
        row_number() over (
            partition by snapshot_key, code order by abs(exposure) desc, label asc
        ) = 1
)

select
    'warning' as severity,
    'holdings' as input_table,
    snapshots.portfolio_id as id,
    snapshots.date,
    counted.code,
    {{ say(
        '{} on {}: {} {} {} ({} of the portfolio{}{}). {}',
        'snapshots.portfolio_id', 'snapshots.date', 'counted.lines',
        'case counted.lines when 1 then words.for_one else words.for_several end',
        'words.ending', percent('counted.exposure / snapshots.total'),
        "case counted.lines when 1 then ': ' else '; the largest is ' end", 'largest.label',
        'words.remedy'
    ) }} as message
from counted
inner join words on counted.code = words.code
inner join largest on counted.snapshot_key = largest.snapshot_key and counted.code = largest.code
inner join {{ ref('snapshots') }} as snapshots on counted.snapshot_key = snapshots.snapshot_key
-- A mix's parts have a separate warning.
where
    snapshots.total is not null
    and not (
        snapshots.is_mix and counted.code = 'no_asset_class'
        and {{ literal(var('holdings.look_through')) }}
    )
