-- The series of each portfolio's reported returns: the portfolio's return_id, or else its own id,
-- or else its only share class.
-- grain: portfolio_id

with only_classes as (
    select
        funds.portfolio_id,
        min(series.series_key) as series_key
    from {{ ref('listed_funds') }} as funds
    inner join {{ ref('series') }} as series on funds.fund_id = series.id
    group by funds.portfolio_id
    having count(*) = 1
)

select
    members.member_id as portfolio_id,
    coalesce(
        series.series_key,
        case when portfolios.return_id is null then only_classes.series_key end
    ) as series_key
from (select distinct member_id from {{ ref('attribution_members') }}) as members
left join {{ ref('portfolios') }} as portfolios on members.member_id = portfolios.portfolio_id
left join {{ ref('series') }} as series
    on coalesce(portfolios.return_id, members.member_id) = series.id
left join only_classes on members.member_id = only_classes.portfolio_id
