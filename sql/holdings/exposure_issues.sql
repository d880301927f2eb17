-- Lines whose size, exposure and instrument do not go together.
-- A derivative may report its exposure as its market value, but then the portfolio has an offset line.
-- grain: code, id, date
-- kind: check
-- needs: holdings

{% set is_derivative = "lines.instrument in ('future', 'forward', 'swap') or lines.instrument = 'option' and lines.delta is not null" %}
{% set is_plain = "lines.instrument = 'security'" %}
{% set findings = [
    ('exposure_ignored', 'true',
        is_plain ~ ' and (abs(lines.exposure - lines.line_value) > 0.01 * abs(lines.line_value) or borrowers.security_id is not null)',
        '{} has an exposure or an underlying but is not marked as a derivative, so it counts at market value. Set its instrument.'),
    ('exposure_missing', 'not found.has_offset',
        '(' ~ is_derivative ~ ') and lines.exposure is null and not lines.from_publisher',
        'the derivative {} has neither an exposure nor an offset line, so its market value stands for its size and side. Give its exposure.'),
    ('offset_twice', 'found.has_offset',
        '(' ~ is_derivative ~ ') and lines.exposure <> lines.line_value and offsets.security_id is not null',
        '{} has an exposure, for which cash is offset, and an offset line too. Remove one of them.'),
    ('short_counted_long', 'true',
        is_plain ~ ' and lines.shares < 0 and lines.line_value > 0 and not lines.from_publisher',
        '{} has negative shares but a positive value, so it counts as long. Give a short position a negative value.'),
] %}

with offsets as (
    select distinct
        snapshot_key,
        security_id
    from {{ ref('holding_lines') }}
    where instrument = 'offset' and not from_publisher
),

-- A convertible may name its stock. A plain line that would be a stock is more likely an option on it.
borrowers as (
    select distinct security_id from {{ ref('profiles') }}
    where instrument = 'security' and underlying_id is not null and coalesce(asset_class, 'stock') = 'stock'
),

found as (
    select
        lines.snapshot_key,
        {% for code, condition, test, text in findings %}
        min(case when {{ test }} then lines.security_id end) as {{ code }},
        {% endfor %}
        bool_or(lines.instrument = 'offset') as has_offset
    from {{ ref('holding_lines') }} as lines
    left join offsets on lines.snapshot_key = offsets.snapshot_key and lines.security_id = offsets.security_id
    left join borrowers on lines.security_id = borrowers.security_id and lines.underlying_id is not null
    where lines.instrument <> 'security' or lines.exposure is not null or lines.underlying_id is not null or lines.shares < 0
    group by lines.snapshot_key
)

{% for code, condition, test, text in findings %}
select
    {{ issue('warning', 'holdings', code, 'snapshots.portfolio_id', 'snapshots.date') }},
    {{ say('{} on {}: ' ~ text, 'snapshots.portfolio_id', 'snapshots.date', 'found.' ~ code) }} as message
from found
inner join {{ ref('snapshots') }} as snapshots on found.snapshot_key = snapshots.snapshot_key
where found.{{ code }} is not null and {{ condition }}
{{ 'union all' if not loop.last }}
{% endfor %}
