-- Everything that the run assumed, left out or found suspicious. Errors stop a run, so only
-- warnings and notes are stored.
-- grain: code, input_table, id, date, message
-- kind: result
-- warnings: none
-- show: severity, code, message
-- order: severity desc, code, id, date, message

with found as (
    {{ no_issues() }}
    {% for check in var('checks') %}
    union
    select * from {{ ref(check) }}
    {% endfor %}
)

select
    severity,  -- text: The issue's severity: warning or info
    input_table,  -- text: The input table that the issue concerns
    id,  -- text: The fund, series or portfolio that the issue concerns
    date,  -- date: The date that the issue concerns
    code,  -- text: The kind of issue, for filtering
    message  -- text: What was found, and what to do
from found
