-- More rows for summed_holdings: the notional of each report's stock derivatives that have no known
-- direction, as a share of its net assets.
-- grain: portfolio_id, date
-- kind: view
-- feeds: summed_holdings
-- columns: portfolio_id text, date date, weight fraction, has_direction boolean,
--     source_key integer, source_row integer

select
    reports.portfolio_id,
    reports.date,
    sum(derivatives.size / reports.net_assets) as weight,
    false as has_direction,
    {{ blank('integer') }} as source_key,
    {{ blank('integer') }} as source_row
from {{ ref('filed_derivatives') }} as derivatives
inner join {{ ref('filed_reports') }} as reports on derivatives.report_key = reports.report_key
where
    derivatives.doubt = 'unknown_direction' and derivatives.asset_kind = 'DE'
    and reports.net_assets > 0
group by reports.portfolio_id, reports.date
