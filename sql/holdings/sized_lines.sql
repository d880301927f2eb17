-- Each snapshot's lines at their economic exposure, with lots of one profile and side added.
-- A derivative with an exposure counts at it, an option at exposure times delta. Without an exposure a line is taken
-- as reported. An option without a delta is `other` at its market value.
-- grain: snapshot_key, profile_key, is_short, lacks_delta

with lines as (
    select
        lines.snapshot_key,
        lines.date,
        identities.identity_key,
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
    inner join {{ ref('identities') }} as identities
        on
            lines.security_id = identities.security_id
            and lines.instrument = identities.instrument
            and lines.from_publisher = identities.from_publisher
            {% if 'underlying_id' in var('given').get('holdings', []) %}
            and {{ same('lines.underlying_id', 'identities.underlying_id', 'text') }}
            {% endif %}
            {% for column in var('line_attributes') %}
            and {{ same('lines.' ~ column.name, 'identities.' ~ column.name, column.type) }}
            {% endfor %}
)

select
    lines.snapshot_key,
    profiles.profile_key,
    lines.exposure < 0 as is_short,
    lines.lacks_delta,
    cast(count(*) as integer) as lots,
    sum(lines.exposure) as exposure,
    sum(lines.line_value) as line_value
from lines
inner join {{ ref('attribute_dates') }} as dates on lines.date = dates.date
inner join {{ ref('profiles') }} as profiles on lines.identity_key = profiles.identity_key and dates.epoch = profiles.epoch
group by lines.snapshot_key, profiles.profile_key, lines.exposure < 0, lines.lacks_delta
