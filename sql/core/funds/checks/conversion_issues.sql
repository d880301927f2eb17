-- Months that --currency could not convert, series whose currency had to be assumed, exchange rates
-- that are monthly averages, and a risk-free rate in a different currency.
-- grain: code, id
-- kind: check
-- needs: returns, prices
-- needs: currency

with gaps as (
    select
        series_key,
        reason,
        month_number as last_month,
        count(*) over (partition by series_key) as months,
        min(month_number) over (partition by series_key) as first_month
    from {{ ref('missing_rates') }}
    where {{ by_as_of('month_number') }}
    qualify row_number() over (partition by series_key order by month_number desc) = 1
),

risk_free as (
    select distinct id from {{ ref('series_references') }}
    where role = 'risk-free series'
),

-- A rate's currency is known from its publisher's code, or from the funds of a category that names
-- it as its risk-free series.
category_rates as (
    select
        categories.risk_free_id as id,
        min(stated.currency) as currency
    from {{ ref('categories') }} as categories
    inner join {{ ref('funds') }} as funds on categories.category = funds.category
    inner join {{ ref('series_currencies') }} as stated on funds.fund_id = stated.id
    where categories.risk_free_id <> coalesce({{ literal(var('risk_free_id')) }}, '')
    group by categories.risk_free_id
    having min(stated.currency) = max(stated.currency)
),

foreign_rates as (
    select
        risk_free.id,
        min(coalesce(stated.currency, known.currency, category_rates.currency)) as currency
    from risk_free
    left join {{ ref('series_currencies') }} as stated on risk_free.id = stated.id
    left join {{ ref('known_series') }} as known on risk_free.id = known.id
    left join category_rates on risk_free.id = category_rates.id
    group by risk_free.id
),

unstated as (
    select distinct summaries.id
    from {{ ref('series_summaries') }} as summaries
    left join {{ ref('series_currencies') }} as stated on summaries.id = stated.id
    left join risk_free on summaries.id = risk_free.id
    where
        {{ is_converting() }} and summaries.input_table <> 'rates'
        and stated.id is null and risk_free.id is null
        and summaries.id not in (select factors.id from {{ ref('excess_factors') }} as factors)
)

select
    {{ issue(
        'warning', 'exchange_rates', 'missing_exchange_rate', 'series.id',
        month_end('gaps.last_month')
    ) }},
    {{ say(
        '{} has no return in {} for {} month(s) from {} to {}: there is {} or the ten days before '
        'it. Add the missing rates with exchange_rates=FILE.',
        'series.id', run_currency(), 'gaps.months', month_label('gaps.first_month'),
        month_label('gaps.last_month'), 'gaps.reason'
    ) }} as message
from gaps
inner join {{ ref('series') }} as series on gaps.series_key = series.series_key
union all
select
    {{ issue('warning', 'returns', 'currency_assumed') }},
    {{ say(
        '{} states no currency, and is assumed to be in {} already ({} such series in all). If it '
        'is in another currency, give that currency in the funds or indexes table, or add --read '
        'currency=CODE.',
        'min(id)', run_currency(), 'count(*)'
    ) }} as message
from unstated
having count(*) > 0
union all
select
    {{ issue('warning', 'rates', 'risk_free_currency_differs', 'id') }},
    {{ say(
        'The risk-free series {} appears to be in {}, and is never converted. Stars, Sharpe '
        'ratios and alpha in {} need a risk-free rate in {}.',
        'id', 'currency', run_currency(), run_currency()
    ) }} as message
from foreign_rates
where currency <> {{ run_currency() }}
union all
select
    {{ issue('warning', 'exchange_rates', 'average_exchange_rates') }},
    {{ say(
        'Returns in {} from {} to {} are based on monthly averages of exchange rates, which can '
        'misstate a monthly return by more than a percentage point. Give daily or month-end rates.',
        'min(currency)', month_label('min(month_number)'), month_label('max(month_number)')
    ) }} as message
from {{ ref('converted_months') }}
where uses_average and total_return is not null
having count(*) > 0
