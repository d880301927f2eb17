-- The returns of the requested account for each period, shortest period first.
-- grain: period
-- kind: query
-- order: start_date desc, period desc

select
    figures.*,
    periods.is_annualized
from {{ ref('account_returns') }} as figures
inner join {{ ref('account_links') }} as links on figures.account_id = links.account_id
inner join {{ ref('account_periods') }} as periods
    on links.account_key = periods.account_key and figures.period = periods.period
where figures.account_id = {{ literal(var('account_id')) }}
