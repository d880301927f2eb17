-- Each fund's expense ratio from the filing date of each prospectus onward. A fund is found by its
-- class id, or by its ticker in the SEC's list. A ticker that belongs to no fund in this run may
-- belong to a foreign stock.
-- grain: fund_id, valid_from
-- needs: sec_fees
-- columns: fund_id text, portfolio_id text, expense_ratio number, valid_from date, valid_until date

with tickers as (
    select
        upper(ticker) as ticker,
        class_id
    from {{ source('sec_classes') }}
    where ticker is not null and class_id is not null
    qualify row_number() over (partition by upper(ticker) order by list_rank desc, class_id asc) = 1
),

ids as (
    select fund_id as id from {{ ref('listed_funds') }}
    {% for table in ['returns', 'prices'] %}
    union
    select id from {{ source(table) }}
    {% endfor %}
    union
    select portfolio_id as id from {{ source('holdings') }}
),

classes as (
    select
        ids.id as fund_id,
        funds.portfolio_id,
        case
            when regexp_matches(ids.id, '^C[0-9]{9}$') then ids.id else tickers.class_id
        end as class_id
    from ids
    left join {{ ref('listed_funds') }} as funds on ids.id = funds.fund_id
    left join tickers on upper(coalesce(funds.ticker, ids.id)) = tickers.ticker
)

select
    classes.fund_id,
    classes.portfolio_id,
    fees.expense_ratio,
    {{ validity('fees.filed_on', 'classes.fund_id', backdated=false) }}
from classes
inner join {{ ref('prospectus_fees') }} as fees on classes.class_id = fees.class_id
where fees.is_plausible
