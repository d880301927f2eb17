-- How many portfolios have a style box, and how many have none.
-- grain: cause
-- kind: query
-- order: n desc, cause

with outcomes as (
    select
        case when count(style_box) = 0 then 'no scored stocks' end as cause,
        min(date) as first_day,
        max(date) as last_day
    from {{ ref('portfolio_styles') }}
    group by portfolio_id
)

{{ tally('outcomes') }}
