-- The holding descriptions: each distinct way in which a line of holdings describes its security.
-- Thousands of portfolios share relatively few descriptions, so attributes are resolved here once,
-- and the lines carry only a key. A description is needed on every date to which attribution may
-- infer the weights of a portfolio that holds it. If there is nothing to attribute, it is needed
-- only from the first to the last date on which it is held.
-- grain: description_key

{% set own = var('line_attributes') | map(attribute='name') | list %}
{% set described_by = [
    'security_id', 'instrument', 'underlying_id', 'from_publisher', 'is_part'
] + own + ['has_given_id', 'only_in'] %}

select
    cast(row_number() over (order by {{ described_by | join(', ') }}) as integer)
        as description_key,
    security_id,
    instrument,
    underlying_id,
    from_publisher,
    is_part,
    has_given_id,
    only_in,
    min(given_id) as given_id,
    {% for column in var('attributes') %}
    {% if column.name in own %}
    {{ column.name }},
    {% else %}
    {{ blank(column.sql_type) }} as {{ column.name }},
    {% endif %}
    {% endfor %}
    {% if 'benchmark_id' in var('given').get('portfolios', []) %}
    min(previous_date) as needed_from,
    max(valid_until) as needed_until
    {% else %}
    min(date) as needed_from,
    max(date) as needed_until
    {% endif %}
from {{ ref('holding_lines') }}
group by {{ described_by | join(', ') }}
