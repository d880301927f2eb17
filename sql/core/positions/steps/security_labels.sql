-- The labels of securities. A label is one distinct combination of the ids, codes, name and other
-- details by which a line of holdings, or a row of the securities table, identifies a security.
-- Matching works on labels, since thousands of portfolios share relatively few of them.
-- grain: label_key

{% set columns = label_columns().split() %}
{% set marks = ['security_id', 'instrument', 'from_publisher', 'has_given_id', 'only_in'] %}

with labels as (
    select distinct
        false as is_listed,
        {{ (marks + columns) | join(', ') }}
    from {{ ref('named_lines') }}
    where security_id is not null
    union all
    select distinct
        true as is_listed,
        security_id,
        'security' as instrument,
        false as from_publisher,
        true as has_given_id,
        '' as only_in,
        {{ columns | join(', ') }}
    from {{ ref('security_rows') }}
)

select
    cast(row_number() over (order by is_listed, {{ (marks + columns) | join(', ') }}) as integer)
        as label_key,
    labels.*
from labels
