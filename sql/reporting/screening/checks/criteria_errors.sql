-- Criteria with an unknown measure or operator, and two different criteria with the same name.
-- grain: code, message
-- kind: input check
-- needs: criteria

with choices as (
    select string_agg(measure, ', ' order by measure) as measures from {{ ref('known_measures') }}
)

select
    {{ issue('error', 'criteria', 'unknown_measure', 'given.criterion') }},
    {{ say(
        "{}: the measure '{}' is not a numeric column of fund_summary. A column of your own is "
        'numeric only if all its cells are numbers. Choose from: {}.',
        'given.place', 'given.given_measure', 'choices.measures'
    ) }} as message
from {{ ref('given_criteria') }} as given
cross join choices
where given.measure is null and given.given_measure is not null
union all
select
    {{ issue('error', 'criteria', 'unknown_operator', 'criterion') }},
    {{ say(
        "{}: '{}' is not an operator. Choose from: <, <=, =, >=, >.", 'place', 'given_operator'
    ) }} as message
from {{ ref('given_criteria') }}
where operator is null and given_operator is not null
union all
select
    {{ issue('error', 'criteria', 'conflicting_rows', 'criterion') }},
    {{ say(
        "{} and {}: two different criteria are named '{}'. Give each its own name or category.",
        'min(place)', 'max(place)', 'criterion'
    ) }} as message
from {{ ref('given_criteria') }}
group by criterion, lower(category)
having
    min(measure) <> max(measure) or min(operator) <> max(operator)
    or min(threshold) <> max(threshold) or min(points) <> max(points)
