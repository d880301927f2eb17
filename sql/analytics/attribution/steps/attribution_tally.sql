-- How many portfolios were attributed, and how many had every period excluded.
-- grain: cause
-- kind: query
-- order: n desc, cause

with outcomes as (
    select
        case when count(excluded_reason) = count(*) then 'only excluded periods' end as cause,
        min(start_date) as first_day,
        max(end_date) as last_day
    from {{ ref('attribution_periods') }}
    group by portfolio_id
)

{{ tally('outcomes') }}
