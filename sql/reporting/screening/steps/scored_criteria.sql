-- The criteria that funds are scored on: the user's, or else the default criteria. They are
-- numbered in the order in which their names first appear. A warehouse table has no row order, so
-- its criteria are numbered by name.
-- grain: criterion, category
-- kind: view

with first_rows as (
    select
        criterion,
        source_key,
        source_row
    from {{ ref('given_criteria') }}
    qualify row_number() over (partition by criterion order by source_key, source_row) = 1
),

numbered as (
    select
        criterion,
        row_number() over (order by source_key, source_row, criterion) as criterion_number
    from first_rows
)

select
    given.criterion,
    min(given.category) as category,
    given.measure,
    given.operator,
    given.threshold,
    given.points,
    cast(min(numbered.criterion_number) as integer) as criterion_number
from {{ ref('given_criteria') }} as given
inner join numbered on given.criterion = numbered.criterion
group by
    given.criterion, lower(given.category), given.measure, given.operator, given.threshold,
    given.points
union all
select
    criterion,
    {{ blank('varchar') }} as category,
    measure,
    operator,
    cast(threshold as double) as threshold,
    cast(1 as double) as points,
    cast(criterion_number as integer) as criterion_number
from {{ csv('default_criteria') }}
where not exists (select 1 from {{ ref('given_criteria') }})
