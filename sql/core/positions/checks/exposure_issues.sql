-- Holdings lines whose market value or weight, exposure and instrument type are inconsistent. A
-- derivative may report its exposure as its market value, but then the portfolio has an offset
-- line.
-- grain: code, id, date
-- kind: check
-- needs: holdings

{% set is_sized_derivative -%}
(
            lines.instrument in ('future', 'forward', 'swap')
            or (lines.instrument = 'option' and lines.delta is not null)
        )
{%- endset %}

with offsets as (
    select distinct
        snapshot_key,
        security_id
    from {{ ref('holding_lines') }}
    where instrument = 'offset' and not from_publisher
),

-- A convertible may name its stock as an underlying. A line that has an underlying and would
-- otherwise count as a stock is more likely an option on that underlying.
borrowers as (
    select distinct security_id from {{ ref('security_attributes') }}
    where
        instrument = 'security' and underlying_id is not null
        and coalesce(asset_class, 'stock') = 'stock'
),

examples as (
    select
        lines.snapshot_key,
        min(lines.security_id) filter (
            where lines.instrument = 'security' and (
                abs(lines.exposure - lines.line_value) > 0.01 * abs(lines.line_value)
                or (borrowers.security_id is not null and not lines.from_publisher)
            )
        ) as exposure_ignored,
        min(lines.security_id) filter (
            where {{ is_sized_derivative }} and lines.exposure is null and not lines.from_publisher
        ) as exposure_missing,
        min(lines.security_id) filter (
            where {{ is_sized_derivative }} and lines.exposure <> lines.line_value
            and offsets.security_id is not null
        ) as offset_twice,
        min(lines.security_id) filter (
            where lines.instrument = 'security' and lines.shares < 0 and lines.line_value > 0
            and not lines.from_publisher
        ) as short_counted_long,
        bool_or(lines.instrument = 'offset') as has_offset
    from {{ ref('holding_lines') }} as lines
    left join offsets
        on lines.snapshot_key = offsets.snapshot_key and lines.security_id = offsets.security_id
    left join borrowers
        on lines.security_id = borrowers.security_id and lines.underlying_id is not null
    where
        lines.instrument <> 'security' or lines.exposure is not null
        or lines.underlying_id is not null or lines.shares < 0
    group by lines.snapshot_key
),

found as (
    select
        snapshots.portfolio_id,
        snapshots.date,
        examples.exposure_ignored,
        case when not examples.has_offset then examples.exposure_missing end as exposure_missing,
        examples.offset_twice,
        examples.short_counted_long
    from examples
    inner join {{ ref('snapshots') }} as snapshots on examples.snapshot_key = snapshots.snapshot_key
)

{% for code, text in [
    ('exposure_ignored', '{} has an exposure or an underlying but is not marked as a derivative, '
        'so it counts at market value. Set its type in the instrument column.'),
    ('exposure_missing', 'the derivative {} has neither an exposure nor an offset line, so its '
        'market value is used for its size and direction. Give its exposure.'),
    ('offset_twice', '{} has both an exposure and an offset line, so its cash is offset twice. '
        'Remove one of the two.'),
    ('short_counted_long', '{} has negative shares but a positive value, so it counts as long. '
        'Give a short position a negative value.'),
] %}
select
    {{ issue('warning', 'holdings', code, 'portfolio_id', 'date') }},
    {{ say('{} on {}: ' ~ text, 'portfolio_id', 'date', code) }} as message
from found
where {{ code }} is not null
{{ 'union all' if not loop.last }}
{% endfor %}
