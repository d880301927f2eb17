-- Each share class's row in each filing in use. A lone class without an id takes its portfolio's
-- only known class, or else the portfolio's id. If several classes lack an id, none gets one, since
-- their order may change from one filing to the next.
-- grain: filing_key, line

with entries as (
    select
        returns.*,
        filings.portfolio_id,
        filings.month_number,
        filings.filed_on,
        filings.is_amendment,
        filings.place,
        filings.funds_source,
        filings.returns_source,
        row_number() over (partition by returns.filing_key order by returns.line) as class_number,
        count(*) over (partition by returns.filing_key) as classes
    from {{ source('nport_returns') }} as returns
    inner join {{ ref('filing_standings') }} as standings
        on returns.filing_key = standings.filing_key
    inner join {{ ref('received_filings') }} as filings on returns.filing_key = filings.filing_key
    where standings.stands
),

known as (
    select
        portfolio_id,
        class_id
    from entries
    union all
    select
        series_id as portfolio_id,
        class_id
    from {{ ref('listed_classes') }}
),

only_classes as (
    select
        portfolio_id,
        min(class_id) as class_id
    from known
    group by portfolio_id
    having min(class_id) = max(class_id)
)

select
    entries.*,
    coalesce(entries.class_id, case
        when entries.classes = 1 then coalesce(only_classes.class_id, entries.portfolio_id)
    end) as fund_id
from entries
left join only_classes on entries.portfolio_id = only_classes.portfolio_id
