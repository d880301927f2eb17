-- What each holding description refers to: its rows in the securities table, and the portfolio that
-- it is a stake in. A line that only shares a fund's ticker does not get the other data under that
-- ticker, such as returns.
-- grain: description_key

select
    listed.description_key,
    listed.identity_key,
    listed.listed_id,
    listed.is_by_ticker,
    case
        when
            namesakes.description_key is null
            or listed.own_id <> coalesce(listed.ticker, namesakes.portfolio_id)
            then listed.own_id
    end as own_id,
    case when namesakes.description_key is null then listed.own_ticker end as own_ticker,
    listed.listed_underlying_id,
    listed.underlying_description_key,
    case when namesakes.description_key is null then funds.portfolio_id end as held_portfolio_id
from {{ ref('listed_descriptions') }} as listed
inner join {{ ref('fund_candidates') }} as funds on listed.description_key = funds.description_key
left join {{ ref('fund_namesakes') }} as namesakes
    on listed.description_key = namesakes.description_key
