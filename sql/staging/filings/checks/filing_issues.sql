-- Filings that were left out, replaced or added together, and reports that do not add up. A fault
-- stops the run only if no usable filing is left.
-- grain: code, id, date, message
-- kind: input check

with usable as (
    select count(*) as reports from {{ ref('filed_reports') }}
)

select
    case when usable.reports = 0 then 'error' else 'warning' end as severity,
    cast(null as varchar) as input_table,
    filings.portfolio_id as id,
    filings.date,
    'filing_left_out' as code,
    {{ say(
        '{}: this filing is left out, with its holdings and returns: {}. Correct the filing, or '
        'add its amendment.',
        'filings.place', 'filings.fault'
    ) }} as message
from {{ ref('received_filings') }} as filings
cross join usable
where filings.fault is not null
union all
select
    {{ issue('warning', 'holdings', 'filing_replaced', 'filings.portfolio_id', 'filings.date') }},
    {{ say(
        '{} is replaced by {}, which is an amendment, a later filing or a copy of the same filing.',
        'filings.place', 'reports.place'
    ) }} as message
from {{ ref('filing_standings') }} as standings
inner join {{ ref('received_filings') }} as filings on standings.filing_key = filings.filing_key
inner join {{ ref('filed_reports') }} as reports on standings.report_key = reports.report_key
where not standings.stands
union all
select
    {{ issue('info', 'holdings', 'filing_in_parts', 'portfolio_id', 'date') }},
    {{ say(
        '{} on {} was filed in {} parts, which are added together.', 'portfolio_id', 'date', 'parts'
    ) }}
        as message
from {{ ref('filed_reports') }}
where parts > 1 and lines > 0
union all
select
    {{ issue('warning', 'holdings', 'empty_filing', 'portfolio_id', 'date') }},
    {{ say('{}: the filing of {} is empty: it lists no holdings.', 'place', 'name') }} as message
from {{ ref('filed_reports') }}
where lines = 0 and detail <> 'unread'
union all
select
    {{ issue('warning', 'holdings', 'holding_without_value', 'portfolio_id', 'date') }},
    {{ say(
        '{}: {} holding(s) of {} have no valUSD, and count as 0.',
        'place', 'cast(unvalued as integer)', 'portfolio_id'
    ) }} as message
from {{ ref('filed_reports') }}
where unvalued > 0
union all
select
    {{ issue('warning', 'holdings', 'unlisted_assets', 'portfolio_id', 'date') }},
    {{ say(
        '{}: {} of the net assets of {} are neither listed nor reported as cash. They count as {}',
        'place', percent('unexplained / net_assets'), 'portfolio_id',
        "case when needs_margin then 'cash, since they are probably margin.'
            else 'other. If the filing has more parts, add them.' end"
    ) }} as message
from {{ ref('filed_reports') }}
where unexplained > 0
union all
select
    {{ issue('warning', 'bond_surveys', 'risk_figures_left_out', 'portfolio_id', 'date') }},
    {{ say(
        'The risk figures of {} on {} are left out: {}. Give its duration in bond_surveys.',
        'portfolio_id', 'date', 'fault'
    ) }} as message
from {{ ref('filed_risks') }}
where fault is not null
union all
select
    {{ issue('info', 'holdings', 'older_holdings_summed') }},
    {{ say(
        'The holdings of {} filings served only to assign categories. To keep the holdings of '
        'every filing, add --set filings.history=true.', 'count(*)'
    ) }} as message
from {{ ref('filed_reports') }}
where detail = 'summed'
having count(*) > 0
