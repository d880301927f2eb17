-- Which filings are used for each portfolio and month. An amendment takes precedence, and then the
-- later filing. Filings made on the same day are parts of one report, and are all used, if they
-- list different holdings that together fit in the fund's assets. A report takes the key of its
-- last filing.
-- grain: filing_key

with ranked as (
    select
        filing_key,
        portfolio_id,
        month_number,
        listed_value,
        coalesce(total_assets, net_assets) as assets,
        rank() over (
            partition by portfolio_id, month_number order by is_amendment desc, filed_on desc
        ) = 1 as is_latest,
        count(*) over (partition by portfolio_id, month_number, is_amendment, filed_on) > 1
            as is_tied
    from {{ ref('received_filings') }}
    where fault is null
),

tied_lines as (
    select
        ranked.filing_key,
        max(ranked.filing_key) over (
            partition by
                ranked.portfolio_id, ranked.month_number,
                lines.issuer, lines.title, lines.cusip, lines.isin, lines.other_code
        ) as last_lister
    from {{ source('nport_holdings') }} as lines
    inner join ranked on lines.filing_key = ranked.filing_key
    where ranked.is_latest and ranked.is_tied
),

-- A copy repeats most of the holdings of another filing.
copies as (
    select filing_key from tied_lines
    group by filing_key
    having 2 * count(*) filter (where last_lister > filing_key) > count(*)
),

candidates as (
    select
        ranked.*,
        ranked.is_latest and copies.filing_key is null as is_candidate
    from ranked
    left join copies on ranked.filing_key = copies.filing_key
),

together as (
    select
        candidates.*,
        max(case when is_candidate then filing_key end) over same_month as report_key,
        sum(case when is_candidate then listed_value end) over same_month
        <= 1.05 * max(case when is_candidate then assets end) over same_month as do_parts_fit
    from candidates
    window same_month as (partition by portfolio_id, month_number)
)

select
    filing_key,
    report_key,
    filing_key = report_key or (is_candidate and do_parts_fit) as stands
from together
