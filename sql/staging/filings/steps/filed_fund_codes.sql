-- The LEIs and tickers by which a holding can identify a fund that files. A code that two funds
-- share identifies neither.
-- grain: code

with codes as (
    select
        lei as code,
        portfolio_id
    from {{ ref('filed_reports') }}
    where lines > 0
    union all
    select
        classes.ticker as code,
        reports.portfolio_id
    from {{ ref('listed_classes') }} as classes
    inner join {{ ref('filed_reports') }} as reports on classes.series_id = reports.portfolio_id
    where reports.lines > 0
)

select
    code,
    min(portfolio_id) as portfolio_id
from codes
where code is not null
group by code
having min(portfolio_id) = max(portfolio_id)
