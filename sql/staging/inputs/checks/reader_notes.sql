-- What the readers of the files had to say.
-- grain: code, id, message
-- kind: first check

select
    severity,
    input_table,
    id,
    date,
    code,
    message
from {{ source('notes') }}
