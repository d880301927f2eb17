-- Each exchange rate in both directions, as the value of one unit of a main currency (pounds, not
-- pence) in another currency. A monthly average is dated at that month's end.
-- grain: from_currency, to_currency, date, source_key, source_row, is_inverted
-- kind: view

with given as (
    select
        source_key,
        source_row,
        rate,
        {{ currency_unit('base') }} as base,
        {{ currency_unit('currency') }} as currency,
        coalesce(averaged, false) as is_average,
        case when averaged then last_day(date) else date end as date
    from {{ source('exchange_rates') }}
    where rate > 0 and date is not null
),

quoted as (
    select
        source_key,
        source_row,
        is_average,
        date,
        {{ main_currency('base') }} as base,
        {{ main_currency('currency') }} as currency,
        rate * {{ unit_size('currency') }} / {{ unit_size('base') }} as rate
    from given
)

select
    quoted.date,
    quoted.is_average,
    quoted.source_key,
    quoted.source_row,
    ways.is_inverted,
    case when ways.is_inverted then quoted.currency else quoted.base end as from_currency,
    case when ways.is_inverted then quoted.base else quoted.currency end as to_currency,
    case when ways.is_inverted then 1 / quoted.rate else quoted.rate end as rate
from quoted
cross join {{ listed([false, true], 'is_inverted', 'boolean') }} as ways
where quoted.base <> quoted.currency
