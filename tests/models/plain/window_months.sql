-- A row for each fund, rating month and month of each whole window: what the fast forms avoid.
-- kind: table

select
    funds.fund_key,
    funds.series_key,
    funds.risk_free_key,
    funds.load_cap,
    funds.as_of_month,
    windows.months,
    fund.month_number,
    fund.total_return,
    risk_free.total_return as risk_free_return,
    fund.total_return - risk_free.total_return as excess,
    market.total_return - risk_free.total_return as index_excess
from {{ ref('fund_rating_months') }} as funds
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
inner join {{ ref('return_months') }} as fund
    on
        funds.series_key = fund.series_key
        and fund.month_number between funds.as_of_month - windows.months + 1 and funds.as_of_month
left join {{ ref('return_months') }} as risk_free
    on funds.risk_free_key = risk_free.series_key and fund.month_number = risk_free.month_number
left join {{ ref('return_months') }} as market
    on funds.index_key = market.series_key and fund.month_number = market.month_number
qualify count(*) over (partition by funds.fund_key, funds.as_of_month, windows.months) = windows.months
