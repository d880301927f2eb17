-- Market values that may be in several currencies, but are added as if they were all in the same
-- currency. A line's currency often says only what the security trades in. So this is a note if the
-- values look converted: they equal shares times price in one currency at most, or the lines in a
-- currency with small units, such as yen, are under five times the size of the other lines.
-- Otherwise it is a warning. Weights, a known publisher or a value_currency remove the ambiguity.
-- grain: id
-- kind: check
-- needs: holdings

with by_currency as (
    select
        given.portfolio_id,
        given.date,
        {{ currency_unit('given.currency') }} as currency,
        avg(abs(given.market_value)) as line_size,
        bool_and(
            abs(abs(given.shares * given.price) - abs(given.market_value))
            <= 0.002 * abs(given.market_value)
        ) as is_local
    from {{ source('holdings') }} as given
    inner join {{ ref('snapshots') }} as snapshots
        on given.portfolio_id = snapshots.portfolio_id and given.date = snapshots.date
    where
        given.currency is not null and not given.from_publisher and given.market_value <> 0
        and given.value_currency is null
        and not snapshots.is_weighted and snapshots.given_weight is null
    group by 1, 2, 3
),

mixed as (
    select
        portfolio_id,
        date,
        count(*) as currencies,
        min(currency) as one,
        max(currency) as other,
        case
            when count(*) filter (where is_local) > 1 then true
            when count(is_local) = count(*) then false
            else coalesce(
                max(line_size) filter (where currency in {{ small_units() }})
                > 5 * max(line_size) filter (where currency not in {{ small_units() }}), true
            )
        end as looks_unconverted
    from by_currency
    group by portfolio_id, date
    having count(*) > 1
)

select
    case when looks_unconverted then 'warning' else 'info' end as severity,
    'holdings' as input_table,
    portfolio_id as id,
    date,
    'mixed_currencies' as code,
    {{ say(
        '{} on {} holds securities in {} currencies, such as {} and {}, and their market values '
        'are added up without conversion. If each value is in the currency of its security, every '
        'weight is wrong: give each line its value_currency, and add --currency. If the values '
        'have already been converted to one currency, name it with --read currency=CODE.',
        'portfolio_id', 'date', 'currencies', 'one', 'other'
    ) }} as message
from mixed
qualify row_number() over (partition by portfolio_id order by looks_unconverted desc, date desc) = 1
