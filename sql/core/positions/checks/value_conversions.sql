-- Market values in several stated currencies that are not converted, that lack an exchange rate, or
-- that have no stated currency when --currency is given.
-- grain: code, id
-- kind: check
-- needs: holdings

with mixed as (
    select
        given.portfolio_id,
        given.date,
        min({{ main_currency('given.value_currency') }}) as one,
        max({{ main_currency('given.value_currency') }}) as other
    from {{ source('holdings') }} as given
    inner join {{ ref('snapshots') }} as snapshots
        on given.portfolio_id = snapshots.portfolio_id and given.date = snapshots.date
    where
        not {{ is_converting() }} and given.value_currency is not null
        and not snapshots.is_weighted
    group by given.portfolio_id, given.date
),

unstated as (
    select distinct portfolio_id from {{ ref('value_rates') }}
    where value_currency is null
)

select
    {{ issue('warning', 'holdings', 'mixed_value_currencies', 'portfolio_id', 'date') }},
    {{ say(
        '{} on {} has market values in both {} and {}, which are added without conversion, so its '
        'weights are wrong. Add --currency.', 'portfolio_id', 'date', 'one', 'other'
    ) }} as message
from mixed
where one <> other
qualify row_number() over (partition by portfolio_id order by date desc) = 1
union all
select
    {{ issue('warning', 'holdings', 'missing_value_rate', 'portfolio_id', 'date') }},
    {{ say(
        '{} has no {} on {}: there is {} or the ten days before it. Add the missing rate with '
        'exchange_rates=FILE.', 'portfolio_id',
        "case when total is null then 'weights' else 'total market value' end", 'date',
        'missing_rate'
    ) }} as message
from {{ ref('snapshots') }}
where missing_rate is not null and not is_weighted
qualify row_number() over (partition by portfolio_id order by date desc) = 1
union all
select
    {{ issue('warning', 'holdings', 'value_currency_assumed') }},
    {{ say(
        '{} portfolio(s), such as {}, have market values with no value_currency, which are '
        'assumed to be in {} already. If they are in another currency, give a value_currency '
        'column, or add --read currency=CODE.',
        'count(*)', 'min(portfolio_id)', run_currency()
    ) }} as message
from unstated
having count(*) > 0
