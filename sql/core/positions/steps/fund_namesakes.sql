-- The holding descriptions that have a fund's ticker or id, but are some other security. A fund may
-- share its ticker with a company abroad: DIA is a fund in New York and DiaSorin in Milan.
-- grain: description_key

with fund_names as (
    select
        portfolio_id,
        name
    from {{ ref('portfolios') }}
    union
    select
        coalesce(portfolio_id, fund_id) as portfolio_id,
        name
    from {{ ref('listed_funds') }}
),

fund_words as (
    select
        portfolio_id,
        {{ company_words(plain_words('name')) }} as name
    from fund_names
    where
        name <> portfolio_id
        and portfolio_id in (select held.portfolio_id from {{ ref('fund_candidates') }} as held)
),

listed_stocks as (
    select distinct security_id from {{ ref('security_rows') }}
    where asset_class = 'stock'
),

candidates as (
    select
        listed.description_key,
        listed.label_key,
        listed.from_publisher,
        funds.portfolio_id,
        funds.is_by_given_id,
        case when labels.spelled_name <> lower(listed.given_id) then labels.name end as name,
        coalesce(listed.asset_class = 'stock', listed_stocks.security_id is not null) as is_stock,
        {{ is_named_as_fund('listed.name') }} as is_named_as_fund,
        coalesce(labels.isin, labels.cusip) is not null as has_code,
        coalesce(labels.isin not like 'US%' or labels.country <> 'United States', false)
            as is_abroad
    from {{ ref('fund_candidates') }} as funds
    inner join {{ ref('listed_descriptions') }} as listed
        on funds.description_key = listed.description_key
    inner join {{ ref('label_evidence') }} as labels on listed.label_key = labels.label_key
    left join listed_stocks on listed.listed_id = listed_stocks.security_id
    where funds.portfolio_id is not null and funds.is_by_ticker_or_id
),

named as (
    select
        candidates.description_key,
        bool_or({{ are_like_names('candidates.name', 'fund_words.name') }}) as like_names
    from candidates
    inner join fund_words on candidates.portfolio_id = fund_words.portfolio_id
    group by candidates.description_key
),

held_by_the_fund as (
    select distinct candidates.description_key
    from candidates
    inner join {{ ref('labelled_lines') }} as lines
        on candidates.label_key = lines.label_key and candidates.portfolio_id = lines.portfolio_id
    where candidates.is_stock
),

judged as (
    select
        candidates.description_key,
        candidates.portfolio_id,
        case
            when held_by_the_fund.description_key is not null then 'the fund itself holds it'
            when named.like_names then null
            -- Issuers list a fund under its own domicile, so a foreign line with a different name
            -- is a different security.
            when candidates.from_publisher and candidates.is_abroad and not named.like_names
                then 'its name is different'
            when candidates.is_named_as_fund then null
            -- The user's own id is overruled only by a code and a name together.
            when candidates.is_by_given_id
                then case
                    when candidates.is_stock and candidates.has_code and not named.like_names
                        then 'its name is different'
                end
            when not named.like_names then 'its name is different'
            when candidates.is_stock and candidates.has_code then 'it is a stock with its own code'
            when candidates.is_stock and candidates.is_abroad and candidates.name is not null
                then 'it is a stock listed abroad'
        end as reason
    from candidates
    left join named on candidates.description_key = named.description_key
    left join held_by_the_fund on candidates.description_key = held_by_the_fund.description_key
)

select * from judged
where reason is not null
