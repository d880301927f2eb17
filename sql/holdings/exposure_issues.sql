-- Lines whose exposure and instrument do not go together, so that they count at market value.
-- A derivative may report its exposure as its market value, but then the portfolio has an offset line.
-- grain: code, id, date
-- kind: check
-- needs: holdings

{% set is_ignored = "lines.instrument = 'security' and abs(lines.exposure - lines.line_value) > 0.01 * abs(lines.line_value)" %}
{% set is_missing = "lines.exposure is null and (lines.instrument in ('future', 'forward', 'swap') or lines.instrument = 'option' and lines.delta is not null)" %}

with found as (
    select
        lines.snapshot_key,
        min(case when {{ is_ignored }} then lines.security_id end) as ignored,
        min(case when {{ is_missing }} and not lines.from_publisher then lines.security_id end) as missing,
        bool_or(lines.instrument = 'offset') as has_offset
    from {{ ref('holding_lines') }} as lines
    where lines.instrument <> 'security' or lines.exposure is not null
    group by lines.snapshot_key
)

select
    {{ issue('warning', 'holdings', 'exposure_ignored', 'snapshots.portfolio_id', 'snapshots.date') }},
    {{ say(
        '{} on {}: {} has an exposure but is not marked as a derivative, so it counts at market value. Set its instrument.',
        'snapshots.portfolio_id', 'snapshots.date', 'found.ignored'
    ) }} as message
from found
inner join {{ ref('snapshots') }} as snapshots on found.snapshot_key = snapshots.snapshot_key
where found.ignored is not null
union all
select
    {{ issue('warning', 'holdings', 'exposure_missing', 'snapshots.portfolio_id', 'snapshots.date') }},
    {{ say(
        '{} on {}: the derivative {} has neither an exposure nor an offset line, so its market value stands for its '
        ~ 'size and side. Give its exposure.',
        'snapshots.portfolio_id', 'snapshots.date', 'found.missing'
    ) }} as message
from found
inner join {{ ref('snapshots') }} as snapshots on found.snapshot_key = snapshots.snapshot_key
where found.missing is not null and not found.has_offset
