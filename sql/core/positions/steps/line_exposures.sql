-- Each snapshot's lines at their economic exposure, with lots of one security and side added. A
-- derivative with an exposure counts at that exposure, and an option counts at exposure times
-- delta. Without an exposure a line is taken as reported. An option without a delta counts in the
-- asset class `other`, at its market value.
-- grain: snapshot_key, attributes_key, is_short, lacks_delta

with dates as (
    select distinct
        snapshots.date,
        periods.attributes_date
    from {{ ref('snapshots') }} as snapshots
    inner join {{ ref('attribute_periods') }} as periods
        on {{ in_force('periods', 'snapshots.date') }}
),

lines as (
    select
        lines.snapshot_key,
        lines.date,
        descriptions.description_key,
        lines.line_value,
        lines.instrument = 'option' and lines.delta is null as lacks_delta,
        coalesce(
            case
                when lines.instrument = 'option' then lines.exposure * lines.delta
                when lines.instrument in ('future', 'forward', 'swap') then lines.exposure
            end,
            lines.line_value
        ) as exposure
    from {{ ref('holding_lines') }} as lines
    inner join {{ ref('security_descriptions') }} as descriptions
        on
            lines.security_id = descriptions.security_id
            and lines.instrument = descriptions.instrument
            and lines.from_publisher = descriptions.from_publisher
            and lines.is_part = descriptions.is_part
            and lines.has_given_id = descriptions.has_given_id
            and lines.only_in = descriptions.only_in
            {% if 'underlying_id' in var('given').get('holdings', []) %}
            and {{ same('lines.underlying_id', 'descriptions.underlying_id', 'text') }}
            {% endif %}
            {% for column in var('line_attributes') %}
            and {{ same('lines.' ~ column.name, 'descriptions.' ~ column.name, column.type) }}
            {% endfor %}
)

select
    lines.snapshot_key,
    securities.attributes_key,
    lines.exposure < 0 as is_short,
    lines.lacks_delta,
    cast(count(*) as integer) as lots,
    sum(lines.exposure) as exposure,
    sum(lines.line_value) as line_value
from lines
inner join dates on lines.date = dates.date
inner join {{ ref('security_attributes') }} as securities
    on
        lines.description_key = securities.description_key
        and dates.attributes_date = securities.attributes_date
group by lines.snapshot_key, securities.attributes_key, lines.exposure < 0, lines.lacks_delta
