-- Each month of a foreign series, in its own currency and in the run's currency: 1 + r = (1 + local
-- return) * closing rate / opening rate. Where a price changes its currency, each end of the month
-- takes the rate of its own currency, and the local return is in the new currency. A month has no
-- return if it lacks an exchange rate at either end, or for a payout.
-- grain: series_key, month_number
-- needs: currency
-- columns: series_key integer, month_number integer, uses_average boolean, reason text,
--     lacks_payout boolean, currency text, local_return number, total_return number

with unconverted_payouts as (
    select
        id,
        month_number,
        min(missing_rate) as missing_rate
    from {{ ref('reinvestments') }}
    where missing_rate is not null
    group by id, month_number
),

months as (
    select
        given.series_key,
        given.month_number,
        given.total_return,
        payouts.missing_rate,
        coalesce(given.opening_unit, series.unit) as opening_unit,
        coalesce(given.closing_unit, series.unit) as closing_unit,
        {{ add_days('calendar.month_start', -1) }} as opening_date,
        calendar.month_end as closing_date
    from {{ ref('local_months') }} as given
    inner join {{ ref('foreign_series') }} as series on given.series_key = series.series_key
    inner join {{ ref('calendar') }} as calendar on given.month_number = calendar.month_number
    left join unconverted_payouts as payouts
        on series.id = payouts.id and given.month_number = payouts.month_number and given.is_priced
    where {{ is_converting() }}
),

{% set rates = ref('conversion_rates') %}
rated as (
    select
        months.*,
        {{ rate_of('opening', 'months.opening_unit') }} as opening_rate,
        {{ rate_of('closing', 'months.closing_unit') }} as closing_rate,
        {{ rate_of('restated', 'months.closing_unit') }} as restated_rate,
        coalesce(opening.is_average or closing.is_average, false) as uses_average,
        coalesce(
            {{ lacks_rate('closing', 'months.closing_unit', 'months.closing_date') }},
            {{ lacks_rate('opening', 'months.opening_unit', 'months.opening_date') }},
            months.missing_rate
        ) as reason
    from months
    {{ join_rate(rates, 'opening', 'months.opening_unit', 'months.opening_date') }}
    {{ join_rate(rates, 'closing', 'months.closing_unit', 'months.closing_date') }}
    {{ join_rate(rates, 'restated', 'months.closing_unit', 'months.opening_date') }}
)

select
    series_key,
    month_number,
    uses_average,
    reason,
    missing_rate is not null as lacks_payout,
    {{ main_currency('closing_unit') }} as currency,
    case
        when opening_unit <> closing_unit then (1 + total_return) * restated_rate / opening_rate - 1
        else total_return
    end as local_return,
    case when reason is null then (1 + total_return) * closing_rate / opening_rate - 1 end
        as total_return
from rated
