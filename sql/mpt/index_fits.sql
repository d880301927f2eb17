-- The regression of each fund's excess return on its own index's.
-- grain: fund_key, as_of_month, months
-- kind: view

select
    moments.*,
    {{ regression('moments') }}
from {{ ref('fund_moments') }} as moments
