-- The exchange rate for each currency, where a mix's parts are given as money amounts in several
-- currencies. Dated amounts take that day's rate. Undated amounts take the latest rate by the end
-- of the run's series. Pence and pounds need no exchange rate. Where a rate is missing, the whole
-- set of amounts is left unconverted. Mixes that are given as weights have no rows.
-- grain: mix_id, starts, value_currency
-- needs: mixes.value_currency
-- columns: mix_id text, starts date, date date, value_currency text, unit text, rate number,
--     rate_date date, source_key integer

with given as (
    select
        mix_id,
        date,
        coalesce(date, {{ dawn() }}) as starts,
        value_currency,
        coalesce({{ currency_unit('value_currency') }}, {{ run_currency() }}) as unit,
        sum(sum(weight)) over (partition by mix_id, date) as total,
        min(source_key) as source_key
    from {{ source('mixes') }}
    where {{ literal(var('mixes.amounts')) }}
    group by mix_id, date, value_currency
),

mixed as (
    select
        mix_id,
        date,
        starts,
        value_currency,
        unit,
        source_key,
        min({{ main_currency('unit') }}) over whole = max({{ main_currency('unit') }}) over whole
            as is_one_currency
    from given
    where abs(total - 1) > 0.005 + 1e-9 and abs(total - 100) > 0.5 + 1e-9
    window whole as (partition by mix_id, starts)
    qualify min(unit) over whole <> max(unit) over whole
),

latest as (
    select
        currency,
        max(date) as date
    from {{ ref('conversion_rates') }}
    where
        {{ by_as_of(month_of('date')) }} and date <= (
            select coalesce(max(series.last_date), {{ doomsday() }})
            from {{ ref('series_summaries') }} as series
        )
    group by currency
),

rated as (
    select
        mixed.*,
        rates.date as rate_date,
        case
            when mixed.is_one_currency then {{ unit_size('mixed.unit') }}
            when {{ is_converting() }} then {{ rate_of('rates', 'mixed.unit') }}
        end as rate
    from mixed
    left join latest on {{ main_currency('mixed.unit') }} = latest.currency
    {{ join_rate(
        ref('conversion_rates'), 'rates', 'mixed.unit', 'coalesce(mixed.date, latest.date)'
    ) }}
)

select
    mix_id,
    starts,
    date,
    value_currency,
    unit,
    case when count(rate) over whole = count(*) over whole then rate end as rate,
    rate_date,
    source_key
from rated
window whole as (partition by mix_id, starts)
