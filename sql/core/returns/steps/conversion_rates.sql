-- The value of one unit of each currency in use, in the run's currency, on each day that has a
-- rate. A quote is valid until the next quote, for ten days at most. Of two quotes for one day, the
-- first input's is used. A pair that is not quoted is crossed through a currency in which both of
-- its currencies are quoted. A monthly average rate is the last resort.
-- grain: currency, date
-- needs: currency
-- columns: currency text, date date, rate number, is_average boolean, through text

with units as (
    select unit from {{ ref('stated_currencies') }}
    union
    select currency as unit from {{ source('distributions') }}
    union
    select value_currency as unit from {{ source('holdings') }}
    union
    select currency as unit from {{ source('accounts') }}
    union
    select value_currency as unit from {{ source('mixes') }}
),

foreign_quotes as (
    select * from {{ ref('quoted_rates') }}
    where {{ is_converting() }} and from_currency <> {{ run_currency() }}
),

first_legs as (
    select distinct
        from_currency,
        to_currency
    from foreign_quotes
    where from_currency in (select {{ main_currency('units.unit') }} from units)
),

legs as (
    select * from first_legs
    union
    select
        to_currency as from_currency,
        {{ run_currency() }} as to_currency
    from first_legs
),

quotes as (
    select
        quoted.*,
        lead(quoted.date) over (
            partition by quoted.from_currency, quoted.to_currency, quoted.is_average
            order by quoted.date asc, quoted.source_key desc, quoted.is_inverted desc
        ) as next_date
    from foreign_quotes as quoted
    inner join legs
        on quoted.from_currency = legs.from_currency and quoted.to_currency = legs.to_currency
),

daily as (
    select
        quotes.from_currency,
        quotes.to_currency,
        quotes.rate,
        quotes.is_average,
        ages.age,
        {{ add_days('quotes.date', 'ages.age') }} as date
    from quotes
    inner join {{ listed(range(11), 'age') }} as ages
        on ages.age < coalesce({{ days('quotes.date', 'quotes.next_date') }}, 11)
),

routes as (
    select
        near.from_currency as currency,
        near.date,
        near.to_currency as through,
        near.rate * coalesce(far.rate, 1) as rate,
        near.is_average or coalesce(far.is_average, false) as is_average,
        far.rate is not null as is_crossed,
        near.age + coalesce(far.age, 0) as age
    from daily as near
    left join daily as far
        on
            near.to_currency = far.from_currency
            and near.date = far.date
            and far.to_currency = {{ run_currency() }}
    where near.to_currency = {{ run_currency() }} or far.rate is not null
)

select
    currency,
    date,
    rate,
    is_average,
    through
from routes
qualify
    row_number() over (partition by currency, date order by is_average, is_crossed, age, through)
    = 1
