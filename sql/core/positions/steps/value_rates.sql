-- The exchange rate for each currency of a portfolio's market values, on its holdings date. Where a
-- rate is missing, the whole portfolio is left unconverted, which still gives correct weights if
-- the portfolio has only one currency. Exposures are treated as money amounts too, if every line
-- has a value or an exposure. Without --currency, there are rows only for a portfolio in both pence
-- and pounds, or the like.
-- grain: portfolio_id, date, value_currency
-- needs: currency, holdings.value_currency
-- columns: portfolio_id text, date date, value_currency text, rate number, missing_rate text,
--     has_several_units boolean

with given as (
    select
        portfolio_id,
        date,
        value_currency,
        coalesce({{ currency_unit('value_currency') }}, {{ run_currency() }}) as unit,
        count(market_value) as valued,
        count(*) filter (where market_value is null and exposure is null) as unvalued
    from {{ source('holdings') }}
    where {{ is_converting() }} or value_currency is not null
    group by portfolio_id, date, value_currency
),

rated as (
    select
        given.portfolio_id,
        given.date,
        given.value_currency,
        given.unit,
        given.valued,
        given.unvalued,
        {{ rate_of('rates', 'given.unit') }} as rate,
        {{ lacks_rate('rates', 'given.unit', 'given.date') }} as missing_rate
    from given
    {{ join_rate(ref('conversion_rates'), 'rates', 'given.unit', 'given.date') }}
    window whole as (partition by given.portfolio_id, given.date)
    qualify {{ is_converting() }} or (
        min(given.unit) over whole <> max(given.unit) over whole
        and min({{ main_currency('given.unit') }}) over whole
        = max({{ main_currency('given.unit') }}) over whole
    )
)

select
    portfolio_id,
    date,
    value_currency,
    case when count(missing_rate) over whole = 0 then rate else 1 end as rate,
    min(missing_rate) over whole as missing_rate,
    min(unit) over whole <> max(unit) over whole as has_several_units
from rated
window whole as (partition by portfolio_id, date)
qualify sum(valued) over whole > 0 and sum(unvalued) over whole = 0
