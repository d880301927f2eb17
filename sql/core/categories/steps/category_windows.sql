-- For each holdings date, all of the portfolio's holdings dates in the 36 months up to that date.
-- grain: portfolio_id, date, past_date

with dates as (
    select distinct
        portfolio_id,
        date
    from {{ ref('category_exposures') }}
)

select
    dates.portfolio_id,
    dates.date,
    past.date as past_date
from dates
inner join dates as past
    on
        dates.portfolio_id = past.portfolio_id and dates.date >= past.date
        and {{ month_of('past.date') }} > {{ month_of('dates.date') }} - 36
