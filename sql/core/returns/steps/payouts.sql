-- Each distribution and split, with the first price that reflects it. With --currency, an amount in
-- a different currency from that price is converted at the exchange rates on the amount's own date.
-- Without --currency, only pence and pounds are reconciled. An adjusted price already includes all
-- distributions and splits.
-- grain: id, date, kind, amount, reinvest_price
-- kind: view

with events as (
    select distinct
        id,
        date,
        amount,
        reinvest_price,
        coalesce(kind, 'dividend') as kind,
        -- An amount over its own reinvestment price has no unit.
        case when reinvest_price is null then {{ currency_unit('currency') }} end as unit
    from {{ source('distributions') }}
    where coalesce(kind, 'dividend') <> 'split'
    union all
    select
        id,
        applied_date as date,
        applied_amount as amount,
        {{ blank('double') }} as reinvest_price,
        'split' as kind,
        {{ blank('varchar') }} as unit
    from {{ ref('checked_splits') }}
),

priced as (
    select
        events.*,
        prices.date as price_date,
        prices.month_number,
        prices.price,
        coalesce(own.unit, prices.unit) as price_unit,
        {{ is_converting() }}
        and {{ main_currency('events.unit') }} <> {{ main_currency('prices.unit') }} as is_foreign
    from events
    {{ join_price(ref('observed_months'), ref('price_points'), 'events') }}
    left join {{ ref('price_units') }} as own
        on prices.id = own.id and {{ in_force('own', 'prices.date') }}
    where not prices.adjusted
)

select
    priced.id,
    priced.date,
    priced.kind,
    priced.reinvest_price,
    priced.price_date,
    priced.month_number,
    priced.price,
    priced.amount * case
        when priced.is_foreign
            then {{ rate_of('paid', 'priced.unit') }} / {{ rate_of('held', 'priced.price_unit') }}
        when {{ main_currency('priced.unit') }} = {{ main_currency('priced.price_unit') }}
            then {{ unit_size('priced.unit') }} / {{ unit_size('priced.price_unit') }}
        else 1
    end as amount,
    case when priced.is_foreign then coalesce(
        {{ lacks_rate('paid', 'priced.unit', 'priced.date') }},
        {{ lacks_rate('held', 'priced.price_unit', 'priced.date') }}
    ) end as missing_rate
from priced
{{ join_rate(ref('conversion_rates'), 'paid', 'priced.unit', 'priced.date') }}
{{ join_rate(ref('conversion_rates'), 'held', 'priced.price_unit', 'priced.date') }}
