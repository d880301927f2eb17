-- The epochs in use, and the time for which each holds.
-- grain: epoch

select
    epoch,
    {{ validity('epoch') }}
from {{ ref('attribute_dates') }}
group by epoch
