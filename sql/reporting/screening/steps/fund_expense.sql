-- One fund's expense ratio and its rank in the category, in the last rating month up to the
-- requested day.
-- grain: fund_id
-- kind: query

select
    fund_id,
    expense_ratio,
    expense_rank
from {{ ref('fund_summary') }}
where fund_id = {{ literal(var('fund_id')) }} and as_of <= {{ literal(var('day')) }}
order by as_of desc
limit 1
