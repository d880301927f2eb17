-- The filings that lack an SEC series id, although the fund has one in other filings, as when a
-- unit trust becomes an open-end fund. Such a filing is matched to a series of the same registrant
-- that has the same LEI. Without an LEI on either side, the registrant must have only one series,
-- which starts after these filings.
-- grain: filing_key

with trusts as (
    select
        filing_key,
        cik,
        coalesce(series_lei, registrant_lei) as lei,
        series_lei,
        max(report_date) over (partition by cik) as last_date,
        min(lower(series_name)) over (partition by cik)
        < max(lower(series_name)) over (partition by cik) as has_several_names
    from {{ source('nport_filings') }}
    where series_id is null
),

series as (
    select
        cik,
        series_id,
        series_lei,
        min(min(report_date)) over (partition by cik) as first_date,
        min(series_id) over (partition by cik) = max(series_id) over (partition by cik) as is_only
    from {{ source('nport_filings') }}
    where series_id is not null
    group by cik, series_id, series_lei
)

select
    trusts.filing_key,
    min(series.series_id) as series_id
from trusts
inner join series on trusts.cik = series.cik
where
    trusts.series_lei = series.series_lei
    or (
        coalesce(trusts.lei = series.series_lei, true) and series.is_only
        and series.first_date > trusts.last_date and not coalesce(trusts.has_several_names, false)
    )
group by trusts.filing_key
having min(series.series_id) = max(series.series_id)
