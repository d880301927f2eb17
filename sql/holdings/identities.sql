-- Each distinct way in which a line describes what it holds. Thousands of portfolios share few of these,
-- so attributes are resolved here once, and the lines carry only a key.
-- Its reach is the dates to which attribution may infer a snapshot that holds it.
-- grain: identity_key

{% set own = var('line_attributes') | map(attribute='name') | list %}
{% set described_by = (['security_id', 'instrument', 'underlying_id', 'from_publisher'] + own) | join(', ') %}

select
    cast(row_number() over (order by {{ described_by }}) as integer) as identity_key,
    security_id,
    instrument,
    underlying_id,
    from_publisher,
    {% for column in var('attributes') %}
    {{ column.name if column.name in own else blank(column.sql_type) ~ ' as ' ~ column.name }},
    {% endfor %}
    min(previous_date) as reach_from,
    max(valid_until) as reach_until
from {{ ref('holding_lines') }}
group by {{ described_by }}
