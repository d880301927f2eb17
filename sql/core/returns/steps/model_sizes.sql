-- How many series the largest regression model and the largest style model have. A live run takes
-- these counts as variables, so that it builds no column for a factor that does not exist, and
-- builds nothing for a method that has no model.
-- grain: regression_slots
-- then: set_variables

{% set most = var('most_terms') %}

with sizes as (
    select
        method,
        count(*) as terms
    from {{ ref('factor_terms') }}
    group by model, method
)

select
    least(coalesce(max(terms) filter (where method = 'regression'), 0), {{ most.regression }})
        as regression_slots,
    least(coalesce(max(terms) filter (where method = 'style'), 0), {{ most.style }}) as style_slots
from sizes
