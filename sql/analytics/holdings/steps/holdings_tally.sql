-- How many portfolios have weights, and over which dates.
-- grain: cause
-- kind: query
-- order: n desc, cause

with outcomes as (
    select
        {{ blank('varchar') }} as cause,
        min(date) as first_day,
        max(date) as last_day
    from {{ ref('asset_allocation') }}
    group by portfolio_id
)

{{ tally('outcomes') }}
