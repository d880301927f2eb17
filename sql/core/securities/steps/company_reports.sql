-- Companies' annual and quarterly reports, each with the sector of its SIC code. The narrowest
-- matching range of codes in sic_sectors.csv is used. Commodity trusts, code 6221, file these forms
-- but are funds.
-- grain: accession

with ranges as (
    select
        cast(first_code as integer) as first_code,
        cast(last_code as integer) as last_code,
        sector
    from {{ csv('sic_sectors') }}
)

select
    reports.accession,
    reports.cik,
    reports.issuer,
    reports.former_name,
    reports.country,
    reports.home_country,
    reports.form like '10-K%' as is_annual,
    reports.period_end,
    reports.filed_on,
    ranges.sector
from {{ source('sec_reports') }} as reports
left join ranges on reports.sic between ranges.first_code and ranges.last_code
where
    (reports.form like '10-K%' or reports.form like '10-Q%') and coalesce(reports.sic, 0) <> 6221
    and reports.cik is not null and reports.period_end is not null and reports.filed_on is not null
qualify
    row_number() over (
        partition by reports.accession order by ranges.last_code - ranges.first_code, reports.cik
    ) = 1
