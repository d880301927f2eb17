-- Derivatives whose size or direction a filing leaves unclear, with the share of net assets
-- affected, and exchange rates that were inverted.
-- grain: code, id, date
-- kind: check

with words (code, fault, outcome) as (
    values
    ('unknown_direction', 'no clear long or short direction', 'as other assets, at market value'),
    ('unknown_notional', 'no notional in a currency with a known rate', 'at market value'),
    (
        'unknown_underlying_price', 'a delta, but no price for the underlying',
        'as other assets, at market value'
    ),
    (
        'doubtful_direction',
        'legs that indicate a long position but a sign that indicates a short one', 'as long'
    )
),

faults as (
    select
        report_key,
        doubt,
        name,
        case when size is null then 'market value' else 'notional' end as measure,
        count(*) over (partition by report_key, doubt) as lines,
        sum(abs(coalesce(size, market_value))) over (partition by report_key, doubt) as at_stake,
        row_number() over (
            partition by report_key, doubt order by abs(coalesce(size, market_value)) desc, name asc
        ) as place
    from {{ ref('filed_derivatives') }}
    where doubt is not null
)

select
    'warning' as severity,
    'holdings' as input_table,
    reports.portfolio_id as id,
    reports.date,
    words.code,
    {{ say(
        '{}: {} {} {}, and {} {} ({} {} of net assets{}{}). '
        'To set an exposure yourself, give a holdings table in place of the filing.',
        'reports.place', 'faults.lines',
        "case faults.lines when 1 then 'derivative has' else 'derivatives have' end", 'words.fault',
        "case faults.lines when 1 then 'counts' else 'count' end", 'words.outcome',
        'faults.measure', percent('faults.at_stake / reports.net_assets'),
        "case faults.lines when 1 then ': ' else '; the largest is ' end", 'faults.name'
    ) }} as message
from faults
inner join words on faults.doubt = words.code
inner join {{ ref('filed_reports') }} as reports on faults.report_key = reports.report_key
where faults.place = 1 and reports.detail = 'whole' and reports.net_assets >= 1
union all
select
    {{ issue('info', 'holdings', 'inverted_rates', 'reports.portfolio_id', 'reports.date') }},
    {{ say(
        '{} quotes {} exchange rate(s) in dollars per unit of foreign currency, such as that of '
        '{}. They are read as dollars per unit.', 'reports.place', 'count(*)', 'min(rates.currency)'
    ) }} as message
from {{ ref('filed_rates') }} as rates
inner join {{ ref('filed_reports') }} as reports on rates.report_key = reports.report_key
where rates.is_inverted and reports.detail = 'whole'
group by reports.portfolio_id, reports.date, reports.place
