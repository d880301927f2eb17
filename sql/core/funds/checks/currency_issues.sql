-- Figures that are set against each other although their currencies differ, and no --currency
-- converts them.
-- grain: code, id, message
-- kind: check
-- needs: returns, prices
-- needs: returns.currency, prices.currency, funds.currency, indexes.currency

with pairs as (
    {% for key, role in [('index_key', 'index'), ('risk_free_key', 'risk-free series')] %}
    select
        series_key,
        {{ key }} as other_key,
        '{{ role }}' as role
    from {{ ref('fund_benchmarks') }}
    {{ 'union' if not loop.last }}
    {% endfor %}
),

priced as (
    select distinct
        id,
        currency
    from {{ source('prices') }}
    where currency is not null and not coalesce(adjusted, false) and not {{ is_converting() }}
),

currencies as (
    select
        series.series_key,
        currencies.*
    from {{ ref('series_currencies') }} as currencies
    inner join {{ ref('series') }} as series on currencies.id = series.id
    where not {{ is_converting() }}
)

select
    {{ issue('warning', 'returns', 'benchmark_currency_differs', 'fund.id') }},
    {{ say(
        '{} is in {}, but its {} {} is in {}. Figures that compare them mix two currencies. '
        'Give a series in {}',
        'fund.id', 'fund.currency', 'pairs.role', 'other.id', 'other.currency', 'fund.currency'
    ) }} || case pairs.role when 'index' then ', or add --currency.' else '.' end as message
from pairs
inner join currencies as fund on pairs.series_key = fund.series_key
inner join currencies as other on pairs.other_key = other.series_key
where fund.currency <> other.currency
union all
select
    {{ issue('warning', 'returns', 'currency_changes', 'id') }},
    {{ say(
        '{} has rows in both {} and {}, which are taken as one series. Give it in one currency, '
        'or add --currency.',
        'id', 'currency', 'other_currency'
    ) }} as message
from currencies
where other_currency is not null
union all
select
    {{ issue('warning', 'distributions', 'payout_currency_differs', 'paid.id', 'min(paid.date)') }},
    {{ say(
        '{} has prices in {} and distributions in {} from {} to {}, which are taken as one unit. '
        'Give its distributions in the unit of its prices, or add --currency.',
        'paid.id', 'min(priced.currency)', 'min(paid.currency)', 'min(paid.date)', 'max(paid.date)'
    ) }} as message
from {{ source('distributions') }} as paid
inner join priced on paid.id = priced.id
where
    coalesce(paid.kind, 'dividend') <> 'split'
    and {{ currency_unit('paid.currency') }} <> {{ currency_unit('priced.currency') }}
group by paid.id
