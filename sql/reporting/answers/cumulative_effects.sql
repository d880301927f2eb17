-- The requested portfolio's effects from the start of the requested scope to each date in it. They
-- are linked afresh for each date, by the models that link any scope.
-- grain: end_date
-- kind: query
-- swaps: period_scopes = periods_to_date, single_period_effects = asked_period_effects
-- order: end_date

select * from {{ ref('attribution_summary') }}
