-- The criteria that funds are scored on: the user's, or else the default criteria.
-- grain: criterion, category
-- kind: view

select
    criterion,
    min(category) as category,
    measure,
    operator,
    threshold,
    points
from {{ ref('given_criteria') }}
group by criterion, lower(category), measure, operator, threshold, points
union all
select
    criterion,
    {{ blank('varchar') }} as category,
    measure,
    operator,
    cast(threshold as double) as threshold,
    cast(1 as double) as points
from {{ csv('default_criteria') }}
where not exists (select 1 from {{ ref('given_criteria') }})
