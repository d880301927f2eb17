-- Every filing, with its portfolio, what its holdings add up to, and any fault that rules it out.
-- The portfolio id is the filing's SEC series id, or the series id that the fund later gained.
-- Without a series id it is the registrant, or, where the registrant files for several funds, the
-- registrant and the fund's LEI or name.
-- grain: filing_key

with totals as (
    select
        filing_key,
        count(*) as lines,
        max(line) as last_line,
        sum({{ filed_value('lines') }}) as listed_value,
        count(*) filter (where value is null) as unvalued,
        bool_or(
            derivative in ('FUT', 'SWP')
            or (
                derivative is null and (payoff = 'Short' or value < 0) and asset_kind <> 'RA'
                and not {{ is_reverse_repo('lines') }}
            )
        ) as needs_margin,
        min(case when fault is not null then {{ say('holding {}: {}', 'line', 'fault') }} end)
            as fault
    from {{ source('nport_holdings') }} as lines
    group by filing_key
),

faults as (
    select
        filing_key,
        min(fault) as fault
    from {{ source('nport_returns') }}
    group by filing_key
),

seriesless as (
    select
        cik,
        count(distinct series_lei) > 1 and count(distinct lower(series_name)) > 1 as has_several
    from {{ source('nport_filings') }}
    where series_id is null
    group by cik
    union all
    select
        cik,
        count(distinct lower(series_name)) > 1 as has_several
    from {{ source('nport_filings') }}
    where series_id is null and coalesce(form, '') not like '%/A'
    group by cik, report_date
),

umbrellas as (
    select distinct cik from seriesless
    where has_several
)

select
    filings.filing_key,
    coalesce(
        filings.series_id,
        converted.series_id,
        umbrellas.cik || '-' || coalesce(filings.series_lei, filings.series_name),
        filings.cik
    ) as portfolio_id,
    filings.report_date as date,
    {{ month_of('filings.report_date') }} as month_number,
    filings.file || coalesce(', filing ' || filings.accession, '') as place,
    coalesce(filings.series_name, filings.registrant) as name,
    -- Some funds give their trust's LEI for their own.
    case
        when filings.series_id is null then coalesce(filings.series_lei, filings.registrant_lei)
        when not coalesce(filings.series_lei = filings.registrant_lei, false)
            then filings.series_lei
    end as lei,
    coalesce(filings.form like '%/A', false) as is_amendment,
    coalesce(filings.filed_on, {{ dawn() }}) as filed_on,
    filings.total_assets,
    filings.net_assets,
    coalesce(filings.withheld, 0) as withheld,
    -- The form lets a fund with no cash leave the field out.
    coalesce(filings.reported_cash, 0 * filings.total_assets) as reported_cash,
    filings.detail,
    {% for table in var('filed_tables') %}
    filings.{{ table }}_source,
    {% endfor %}
    coalesce(totals.lines, 0) as lines,
    totals.last_line,
    coalesce(totals.listed_value, 0) as listed_value,
    coalesce(totals.unvalued, 0) as unvalued,
    coalesce(totals.needs_margin, false) as needs_margin,
    coalesce(filings.fault, totals.fault, faults.fault, case
        when coalesce(filings.series_id, filings.cik) is null then 'it has no seriesId or regCik'
        when filings.report_date is null then 'it has no repPdDate'
        when year(filings.report_date) not between 1990 and 2198 then 'its repPdDate is impossible'
        when filings.net_assets is null then 'it has no netAssets'
    end) as fault
from {{ source('nport_filings') }} as filings
left join totals on filings.filing_key = totals.filing_key
left join faults on filings.filing_key = faults.filing_key
left join umbrellas on filings.cik = umbrellas.cik
left join {{ ref('converted_trusts') }} as converted on filings.filing_key = converted.filing_key
