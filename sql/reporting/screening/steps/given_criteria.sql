-- The user's criteria, each with the measure and the operator that it refers to, or NULL if those
-- are not recognized. A measure may be written in any letter case, with spaces, or as the header of
-- the user's own column.
-- grain: criterion, category, given_measure, given_operator, threshold, points
-- needs: criteria
-- columns: criterion text, category text, given_measure text, given_operator text,
--     threshold number, points number, place text, source_key integer, source_row integer,
--     measure text, operator text

with given as (
    select
        listed.criterion,
        listed.category,
        listed.measure as given_measure,
        listed.operator as given_operator,
        listed.threshold,
        coalesce(listed.points, 1) as points,
        min({{ place('sources.name', 'listed.source_row') }}) as place,
        min(listed.source_key) as source_key,
        min(listed.source_row) as source_row
    from {{ source('criteria') }} as listed
    inner join {{ source('sources') }} as sources on listed.source_key = sources.source_key
    group by 1, 2, 3, 4, 5, 6
),

operators (spelling, operator) as (
    values
    ('<', '<'), ('<=', '<='), ('≤', '<='), ('=', '='), ('==', '='),
    ('>=', '>='), ('≥', '>='), ('>', '>')
)

select
    given.*,
    coalesce(by_name.measure, by_header.measure) as measure,
    operators.operator
from given
left join {{ ref('known_measures') }} as by_name
    on replace(lower(given.given_measure), ' ', '_') = by_name.measure
left join {{ ref('known_measures') }} as by_header
    on lower(given.given_measure) = lower(by_header.own_header)
left join operators on replace(given.given_operator, ' ', '') = operators.spelling
