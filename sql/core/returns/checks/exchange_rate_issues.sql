-- Exchange rates that contradict each other, look inverted, have no month-end dates, or are for
-- something that is not a currency code. Two publishers' rates for the same day differ by well
-- under 2% on average.
-- grain: code, message
-- kind: input check
-- needs: exchange_rates

{% set strong %}('USD', 'EUR', 'GBP', 'CHF'){% endset %}
{% set weak -%}
(
    'JPY', 'KRW', 'INR', 'IDR', 'CNY', 'HKD', 'TWD', 'THB', 'SEK', 'NOK', 'DKK', 'CZK', 'HUF',
    'PLN', 'ISK', 'ILS', 'MXN', 'CLP', 'COP', 'ZAR', 'MYR', 'PHP', 'VND', 'RUB', 'AED', 'SAR', 'QAR'
)
{%- endset %}

with quotes as (
    select
        quoted.*,
        sources.name as source_name,
        {{ say('{}/{}', 'quoted.from_currency', 'quoted.to_currency') }} as pair,
        {{ place('sources.name', 'quoted.source_row') }} as place
    from {{ ref('quoted_rates') }} as quoted
    inner join {{ source('sources') }} as sources on quoted.source_key = sources.source_key
    where {{ is_converting() }}
),

repeats as (
    select
        pair,
        date,
        min(place) as one_place,
        max(place) as other_place
    from quotes
    where not is_inverted
    group by pair, date, is_average, source_key
    having max(rate) > 1.000001 * min(rate)
    qualify row_number() over (partition by pair, source_key order by date) = 1
),

shared_days as (
    select
        one.pair,
        one.source_name,
        other.source_name as other_name,
        avg(abs(ln(one.rate / other.rate))) as log_gap
    from quotes as one
    inner join quotes as other
        on one.pair = other.pair and one.date = other.date and one.is_average = other.is_average
    where
        one.from_currency < one.to_currency
        and (
            one.source_key < other.source_key
            or (one.source_key = other.source_key and other.is_inverted and not one.is_inverted)
        )
    group by one.pair, one.source_name, other.source_name
),

habits as (
    select
        source_name,
        from_currency,
        to_currency,
        min(rate) as lowest,
        count(*) > 2 and bool_and(day(date) <= 4 and not is_inverted) as is_at_month_starts
    from quotes
    group by source_name, from_currency, to_currency
)

select
    {{ issue('error', 'exchange_rates', 'conflicting_rows', day='date') }},
    {{ say(
        '{} and {}: {} has two different rates on {}. Keep one.',
        'one_place', 'other_place', 'pair', 'date'
    ) }} as message
from repeats
union all
select
    case when log_gap > 0.02 then 'error' else 'info' end as severity,
    'exchange_rates' as input_table,
    {{ blank('varchar') }} as id,
    {{ blank('date') }} as date,
    'rates_overlap' as code,
    {{ say(
        '{} and {} both quote {}, {} apart on average. ',
        'source_name', 'other_name', 'pair', percent('exp(log_gap) - 1')
    ) }} || case
        when log_gap > 0.02 then 'One may be inverted. Correct it, or leave it out.'
        else 'Where both have a rate for a day, the first source is used.'
    end as message
from shared_days
where log_gap > 1e-6
union all
select
    {{ issue('warning', 'exchange_rates', 'rates_look_inverted') }},
    {{ say(
        '{} makes one {} worth {} {} or more, which looks inverted. A rate is the number of units '
        'of the quoted currency per unit of the base currency.',
        'source_name', 'from_currency', number('lowest'), 'to_currency'
    ) }} as message
from habits
where
    lowest > 1 and (
        (from_currency in {{ weak }} and to_currency in {{ strong }})
        or (from_currency in ('USD', 'EUR', 'CAD', 'AUD', 'NZD', 'SGD') and to_currency = 'GBP')
        or (from_currency in ('NZD', 'SGD') and to_currency in ('USD', 'EUR'))
    )
union all
select
    {{ issue('warning', 'exchange_rates', 'rates_at_month_starts') }},
    {{ say(
        '{} has rates only at the starts of months, so no month end has a rate. Give daily or '
        "month-end rates. If they are monthly averages, add averaged = true to the file's recipe.",
        'source_name'
    ) }} as message
from habits
where is_at_month_starts
group by source_name
union all
select
    {{ issue('warning', 'exchange_rates', 'odd_currency_code') }},
    {{ say(
        "{}: '{}' is not a currency code, so its {} rate(s) apply only to that exact spelling. "
        'Use the three-letter code.',
        place('source_name', 'min(source_row)'), 'from_currency', 'count(*)'
    ) }} as message
from quotes
where not regexp_matches(from_currency, '^[A-Z]{3}$')
group by source_name, from_currency
