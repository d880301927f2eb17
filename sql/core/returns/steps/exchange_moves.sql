-- Each exchange rate of the currency pairs that are used for conversion, beside the pair's previous
-- rate. All the inputs for a pair form one series, in the direction in which its first row is
-- quoted. After a gap of over 45 days there is no move, as no month's return spans the gap.
-- grain: id, date
-- needs: currency
-- needs: exchange_rates
-- columns: id text, base text, currency text, date date, previous_date date, figure number,
--     previous_figure number, move number, source_key integer, source_row integer

with routes as (
    select distinct
        currency,
        through
    from {{ ref('conversion_rates') }}
),

legs as (
    select
        least(currency, through) as one,
        greatest(currency, through) as other
    from routes
    union
    select
        least(through, {{ run_currency() }}) as one,
        greatest(through, {{ run_currency() }}) as other
    from routes
),

pairs as (
    select
        quoted.from_currency as base,
        quoted.to_currency as currency
    from {{ ref('quoted_rates') }} as quoted
    inner join legs
        on
            least(quoted.from_currency, quoted.to_currency) = legs.one
            and greatest(quoted.from_currency, quoted.to_currency) = legs.other
    where not quoted.is_inverted
    qualify
        row_number() over (
            partition by legs.one, legs.other
            order by quoted.source_key, quoted.date, quoted.from_currency
        ) = 1
),

quotes as (
    select
        pairs.base,
        pairs.currency,
        quoted.date,
        quoted.rate as figure,
        quoted.source_key,
        quoted.source_row
    from {{ ref('quoted_rates') }} as quoted
    inner join pairs on quoted.from_currency = pairs.base and quoted.to_currency = pairs.currency
    qualify
        row_number() over (
            partition by pairs.base, pairs.currency, quoted.date
            order by quoted.is_average, quoted.source_key, quoted.is_inverted, quoted.source_row
        ) = 1
),

paired as (
    select
        quotes.*,
        lag(date) over in_order as previous_date,
        lag(figure) over in_order as previous_figure
    from quotes
    window in_order as (partition by base, currency order by date)
)

select
    {{ say('{} per {}', 'currency', 'base') }} as id,
    base,
    currency,
    date,
    previous_date,
    figure,
    previous_figure,
    case
        when {{ days('previous_date', 'date') }} <= 45
            then {{ log_move('figure', 'previous_figure') }}
    end as move,
    source_key,
    source_row
from paired
