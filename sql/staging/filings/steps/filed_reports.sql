-- Each portfolio's report for each month, with the filings that make it up added together, and the
-- net assets that their holdings do not account for. That residual is cash. Where the residual
-- exceeds the cash that the fund reports by over a quarter of net assets, the excess is unlisted,
-- unless futures, swaps or short sales make it likely to be margin.
-- grain: report_key

with added as (
    select
        standings.report_key,
        count(*) as parts,
        sum(filings.lines) as lines,
        sum(filings.listed_value) as listed_value,
        sum(filings.unvalued) as unvalued,
        bool_or(filings.needs_margin) as needs_margin
    from {{ ref('filing_standings') }} as standings
    inner join {{ ref('received_filings') }} as filings on standings.filing_key = filings.filing_key
    where standings.stands
    group by standings.report_key
),

balanced as (
    select
        added.report_key,
        filings.portfolio_id,
        filings.date,
        filings.month_number,
        filings.place,
        filings.name,
        filings.lei,
        filings.detail,
        filings.net_assets,
        filings.withheld,
        filings.reported_cash,
        filings.portfolios_source,
        added.parts,
        added.lines,
        added.unvalued,
        added.needs_margin,
        filings.net_assets - added.listed_value - filings.withheld as residual
    from added
    inner join {{ ref('received_filings') }} as filings on added.report_key = filings.filing_key
),

judged as (
    select
        balanced.*,
        case
            when lines > 0 and net_assets > 0 and residual - reported_cash > 0.25 * net_assets
                then residual - reported_cash
            else 0
        end as unexplained
    from balanced
)

select
    judged.*,
    case when needs_margin then 0 else unexplained end as unlisted
from judged
