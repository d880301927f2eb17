-- How many series have a return in the last rating month, and how many have none.
-- grain: cause
-- kind: query
-- order: n desc, cause

with outcomes as (
    select
        case when returns.total_return is null then 'no return for that month' end as cause,
        {{ month_end('span.first_month') }} as first_day,
        returns.as_of as last_day
    from {{ ref('trailing_returns') }} as returns
    inner join {{ ref('rating_span') }} as span
        on returns.as_of = {{ month_end('span.last_month') }}
    where returns.period = '1m'
)

{{ tally('outcomes') }}
