-- How many series have a return in the last rating month, and how many have none.
-- grain: family, cause
-- kind: query
-- order: n desc

select
    'performance' as family,
    case when returns.total_return is null then 'no return for that month' end as cause,
    count(*) as n,
    {{ month_end('min(span.first_month)') }} as first_day,
    max(returns.as_of) as last_day
from {{ ref('trailing_returns') }} as returns
inner join {{ ref('rating_span') }} as span on returns.as_of = {{ month_end('span.last_month') }}
where returns.period = '1m'
group by 2
