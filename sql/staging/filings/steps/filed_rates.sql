-- The units of each currency that a dollar buys, in each report. The form does not say in which
-- direction a rate is quoted. A forward against dollars shows the direction. So does a bond's par
-- beside its value, or a currency whose unit is worth far less than a dollar. The other rates
-- follow the filing's usual convention.
-- grain: report_key, currency

with stated as (
    select
        report_key,
        currency,
        median(exchange_rate) as quote,
        -- Only a rate far from 1 can be told from a bond's price.
        {{ safe_divide(
            "sum(abs(balance)) filter (where units = 'PA' and derivative is null)",
            "sum(abs(value)) filter (where units = 'PA' and derivative is null)"
        ) }} as at_par
    from {{ ref('standing_lines') }}
    where
        currency <> 'USD' and exchange_rate between 1e-9 and 1e9
        and not (exchange_rate = 1 and currency in {{ small_units() }})
    group by report_key, currency
),

implied as (
    select
        report_key,
        case when sold_currency = 'USD' then bought_currency else sold_currency end as currency,
        {{ safe_divide(
            "sum(abs(case when sold_currency = 'USD' then bought else sold end))",
            "sum(abs(case when sold_currency = 'USD' then abs(sold) else -abs(bought) end
                + coalesce(profit, 0)))"
        ) }} as rate
    from {{ ref('standing_lines') }}
    where (sold_currency = 'USD') <> (bought_currency = 'USD') and sold <> 0 and bought <> 0
    group by 1, 2
),

shown as (
    select
        coalesce(stated.report_key, implied.report_key) as report_key,
        coalesce(stated.currency, implied.currency) as currency,
        stated.quote,
        case when implied.rate between 1e-9 and 1e9 then implied.rate end as implied_rate,
        case
            when stated.currency in {{ small_units() }} then stated.quote < 1
            when stated.quote between 0.95 and 1.05 then null
            when implied.rate / stated.quote between 0.95 and 1.05 then false
            when implied.rate * stated.quote between 0.95 and 1.05 then true
            when stated.quote between 0.5 and 2 then null
            when stated.at_par / stated.quote between 0.7 and 1.4 then false
            when stated.at_par * stated.quote between 0.7 and 1.4 then true
        end as looks_inverted
    from stated
    full outer join implied
        on stated.report_key = implied.report_key and stated.currency = implied.currency
),

settled as (
    select
        shown.*,
        quote is not null and coalesce(
            looks_inverted, bool_and(looks_inverted) over (partition by report_key), false
        ) as is_inverted
    from shown
)

select
    report_key,
    currency,
    is_inverted,
    coalesce(case when is_inverted then 1 / quote else quote end, implied_rate) as per_dollar
from settled
