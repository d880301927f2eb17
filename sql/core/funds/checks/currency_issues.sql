-- Figures that are compared with each other although their currencies differ, because --currency
-- was not given. A mix has the currency of its parts, and the currency of a well-known index or
-- rate is built in.
-- grain: code, id, message
-- kind: check
-- needs: returns, prices

with correlated as (
    select series.series_key
    from {{ ref('series') }} as series
    inner join {{ listed(var('mpt.correlations'), 'id', 'varchar') }} as asked
        on series.id = asked.id
),

pairs as (
    {% for key, role in [('index_key', 'index'), ('risk_free_key', 'risk-free series')] %}
    select
        series_key,
        {{ key }} as other_key,
        '{{ role }}' as role
    from {{ ref('fund_benchmarks') }}
    union
    {% endfor %}
    select
        one.series_key,
        other.series_key as other_key,
        'correlated series' as role
    from correlated as one
    inner join correlated as other on one.series_key < other.series_key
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
        series.id,
        coalesce(stated.currency, series.parts_currency, known.currency) as currency,
        stated.other_currency
    from {{ ref('series') }} as series
    left join {{ ref('series_currencies') }} as stated on series.id = stated.id
    left join {{ ref('known_series') }} as known on series.id = known.id and known.is_certain
    where
        not {{ is_converting() }}
        and coalesce(stated.currency, series.parts_currency, known.currency) is not null
),

fund_currencies as (
    select distinct
        currencies.currency,
        benchmarks.index_key
    from {{ ref('fund_benchmarks') }} as benchmarks
    inner join currencies on benchmarks.series_key = currencies.series_key
    where benchmarks.risk_free_key >= 0
),

-- Every fund is tried against every listed index for its best fit, and not only against its own
-- index.
candidates as (
    select distinct other.id
    from currencies as other
    inner join fund_currencies as fund on other.currency <> fund.currency
    where
        other.id in (
            select named.id from {{ ref('series_references') }} as named
            where named.role = 'index' and named.named_in in ('indexes', '--index')
        )
        and fund.index_key <> other.series_key
)

select
    {{ issue('warning', 'returns', 'benchmark_currency_differs', 'fund.id') }},
    {{ say(
        '{} is in {}, but its {} {} is in {}. Figures that compare them mix two currencies. '
        'Give a series in {}',
        'fund.id', 'fund.currency', 'pairs.role', 'other.id', 'other.currency', 'fund.currency'
    ) }} || case pairs.role when 'risk-free series' then '.' else ', or add --currency.' end
        as message
from pairs
inner join currencies as fund on pairs.series_key = fund.series_key
inner join currencies as other on pairs.other_key = other.series_key
where fund.currency <> other.currency
union all
select
    {{ issue('info', 'indexes', 'candidate_currency_differs', only_id('id')) }},
    {{ say(
        '{} candidate(s) for the best-fit index, such as {}, are also compared with funds in '
        'another currency. To compare them in one currency, add --currency.', 'count(*)', 'min(id)'
    ) }} as message
from candidates
having count(*) > 0
union all
select
    {{ issue('warning', 'returns', 'currency_changes', 'id') }},
    {{ say(
        '{} has rows in both {} and {}, which are treated as one series. Give the whole series in '
        'one currency, or add --currency.',
        'id', 'currency', 'other_currency'
    ) }} as message
from currencies
where other_currency is not null
union all
select
    {{ issue('warning', 'distributions', 'payout_currency_differs', 'paid.id', 'min(paid.date)') }},
    {{ say(
        '{} has prices in {} and distributions in {} from {} to {}, which are treated as one '
        'currency. Give its distributions in the currency of its prices, or add --currency.',
        'paid.id', 'min(priced.currency)', 'min(paid.currency)', 'min(paid.date)', 'max(paid.date)'
    ) }} as message
from {{ source('distributions') }} as paid
inner join priced on paid.id = priced.id
where
    coalesce(paid.kind, 'dividend') <> 'split'
    and {{ main_currency('paid.currency') }} <> {{ main_currency('priced.currency') }}
group by paid.id
union all
{% set currency %}min({{ main_currency('unit') }}){% endset %}
select
    {{ issue('info', 'prices', 'unit_changes', 'id', 'min(valid_from)') }},
    {{ say(
        '{} is quoted in both {} and its minor unit (such as pence), and first switches between '
        'them on {}. Its returns are adjusted for the switch.', 'id', currency, 'min(valid_from)'
    ) }} as message
from {{ ref('price_units') }}
where {{ main_currency('unit') }} = {{ main_currency('previous_unit') }}
group by id
