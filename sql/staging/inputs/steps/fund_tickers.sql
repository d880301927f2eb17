-- The fund and the portfolio that each ticker stands for. A ticker is treated as an id in its own
-- right if the user has listed it as another fund, if it has returns of its own beside the fund's,
-- or if it has holdings. A ticker that two funds share stands for neither, and the user's own
-- tickers take precedence.
-- grain: ticker
-- needs: funds.ticker
-- then: replace_tickers
-- columns: ticker text, fund_id text, portfolio_id text

{% set given = var('as_given') %}

with listed as (
    {% for relation in [source(given.funds), ref('filed_funds')] %}
    select
        fund_id,
        portfolio_id,
        upper(ticker) as ticker,
        {{ 'true' if loop.first else 'false' }} as is_users_own
    from {{ relation }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

funds as (
    select
        fund_id,
        coalesce(max(portfolio_id) filter (where is_users_own), max(portfolio_id), fund_id)
            as portfolio_id
    from listed
    group by fund_id
),

claims as (
    select
        ticker,
        min(fund_id) as fund_id,
        min(fund_id) <> max(fund_id) as is_shared,
        is_users_own
    from listed
    where ticker <> upper(fund_id)
    group by ticker, is_users_own
    qualify row_number() over (partition by ticker order by is_users_own desc) = 1
),

series as (
    {% for table in ['returns', 'prices', 'rates'] %}
    select distinct upper(id) as id from {{ source(given[table]) }}
    union
    {% endfor %}
    select upper(fund_id) as id from {{ ref('filed_funds') }}
),

held as (
    select distinct upper(portfolio_id) as id from {{ source(given.holdings) }}
    union
    select upper(portfolio_id) as id from {{ source('download_lines') }}
)

select
    claims.ticker,
    case when namesake.id is null or own.id is null then claims.fund_id end as fund_id,
    case when held.id is null then funds.portfolio_id end as portfolio_id
from claims
inner join funds on claims.fund_id = funds.fund_id
left join series as namesake on claims.ticker = namesake.id
left join series as own on upper(claims.fund_id) = own.id
left join held on claims.ticker = held.id
where
    not claims.is_shared
    and not (
        claims.is_users_own and claims.ticker in (select upper(ids.fund_id) from funds as ids)
    )
