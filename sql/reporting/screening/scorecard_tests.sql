-- Each fund tested against each criterion that applies to it. A missing figure is neither a pass
-- nor a failure. A criterion for a particular category replaces a general criterion of the same
-- name, for the funds in that category.
-- grain: fund_id, as_of, criterion
-- kind: result view
-- needs: returns, prices
-- warnings: performance, rating, mpt, screening
-- order: as_of desc, fund_id, criterion

with measured as (
    select
        funds.fund_id,
        funds.as_of,
        criteria.criterion,
        criteria.measure,
        criteria.operator,
        criteria.threshold,
        criteria.points,
        criteria.criterion_number,
        case criteria.measure
            {% call(name, _) for_each_measure() %}
            when {{ literal(name) }} then cast(funds."{{ name }}" as double)
            {% endcall %}
        end as value
    from {{ ref('fund_summary') }} as funds
    inner join {{ ref('scored_criteria') }} as criteria
        on criteria.category is null or lower(funds.category) = lower(criteria.category)
    left join {{ ref('scored_criteria') }} as replacing
        on
            criteria.criterion = replacing.criterion
            and lower(funds.category) = lower(replacing.category)
    where criteria.category is not null or replacing.criterion is null
)

-- Figures that agree to ten decimals are equal, so that 0.07% meets a threshold of 0.0007.
{% set value, threshold = to_places('value', 10), to_places('threshold', 10) %}
select
    fund_id,  -- text: The share class, or a mix
    as_of,  -- date: The last day of the rating month
    criterion,  -- text: The name of the criterion
    measure,  -- text: The column of fund_summary that the criterion tests
    operator,  -- text: How the value must compare with the threshold
    threshold,  -- number: The limit that the value is tested against, in the measure's own units
    value,  -- number: The fund's value of the measure, or NULL if it has none
    points,  -- number: The points that the criterion is worth, whether or not the fund passed
    case operator
        {% for sign in ['<', '<=', '=', '>=', '>'] %}
        when '{{ sign }}' then {{ value }} {{ sign }} {{ threshold }}
        {% endfor %}
    end as passed,  -- boolean: Whether the fund passed; NULL if the figure is missing
    criterion_number  -- integer: The criterion's place in your list of criteria, from 1
from measured
