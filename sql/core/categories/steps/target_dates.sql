-- The target year of each target-date fund, taken from the name of the portfolio or of its share
-- classes. Target years end in 0 or 5. The number in the Russell 2000's name is not a year.
-- grain: portfolio_id

with names as (
    select
        portfolio_id,
        name
    from {{ ref('portfolios') }}
    union all
    select
        coalesce(portfolio_id, fund_id) as portfolio_id,
        name
    from {{ ref('listed_funds') }}
),

named as (
    select
        portfolio_id,
        ' ' || regexp_replace(
            regexp_replace(lower(name), 'russell[^a-z0-9]*(r[^a-z0-9]+)?2000', '', 'g'),
            '[^0-9]+', ' ', 'g'
        ) || ' ' as numbers
    from names
    where regexp_matches(lower(name), 'target|retirement|life.?cycle')
)

select
    named.portfolio_id,
    max(years.target_year) as target_year
from named
inner join {{ listed(range(2000, 2085, 5), 'target_year') }} as years
    on strpos(named.numbers, {{ say(' {} ', 'years.target_year') }}) > 0
group by named.portfolio_id
