-- The notional of each filed report's stock derivatives that have no known direction, as a share of
-- its net assets.
-- grain: portfolio_id, date

select
    {{ blank('varchar') }} as portfolio_id,
    {{ blank('date') }} as date,
    {{ blank('double') }} as weight
where false
{% if 'nport_filings' in var('raw') %}
union all
select
    reports.portfolio_id,
    reports.date,
    sum(derivatives.size / reports.net_assets) as weight
from {{ ref('filed_derivatives') }} as derivatives
inner join {{ ref('filed_reports') }} as reports on derivatives.report_key = reports.report_key
where
    derivatives.doubt = 'unknown_direction' and derivatives.asset_kind = 'DE'
    and reports.net_assets > 0
group by reports.portfolio_id, reports.date
{% endif %}
