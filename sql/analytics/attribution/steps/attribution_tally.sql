-- How many portfolios were attributed, and how many had every period excluded. Where no portfolio
-- has a benchmark, this counts the portfolios that have return contributions.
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
    union all
    select
        'return_contributions only; add a benchmark_id to portfolios for the effects' as cause,
        start_date as first_day,
        end_date as last_day
    from {{ ref('scopes') }}
    where scope = 'overall' and not exists (select 1 from {{ ref('attribution_periods') }})
)

{{ tally('outcomes') }}
