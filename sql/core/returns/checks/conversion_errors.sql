-- Series that --currency cannot convert without a guess.
-- grain: code, id
-- kind: check
-- needs: returns, prices
-- needs: currency

with several as (
    select id from {{ ref('foreign_series') }}
    where has_several_units
),

unclear as (
    {% for table in ['returns', 'prices'] %}
    select
        '{{ table }}' as input_table,
        given.id,
        min(given.date) as date
    from {{ source(table) }} as given
    inner join several on given.id = several.id
    where {{ is_converting() }} and given.{{ var('contract')[table].value }} is not null
    group by given.id, {{ month_of('given.date') }}
    having
        count(given.currency) < count(*)
        {% if table == 'returns' %}
        or min({{ main_currency('given.currency') }}) <> max({{ main_currency('given.currency') }})
        {% endif %}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    {{ issue('error', 'unclear.input_table', 'currency_unclear', 'unclear.id', 'unclear.date') }},
    {{ say(
        '{} has rows in several currencies, and its {} for {} are not in a single currency. Give '
        'each row its currency, and use a single currency for all the returns within a month.',
        'unclear.id', 'unclear.input_table', month_label(month_of('unclear.date'))
    ) }} as message
from unclear
qualify row_number() over (partition by unclear.id order by unclear.date, unclear.input_table) = 1
{% if var('has_excess_returns') %}
union all
select
    {{ issue('error', 'returns', 'foreign_excess_returns', 'series.id') }},
    {{ say(
        '{} is given as excess returns over a risk-free rate in a currency other than {}, so this '
        "run's risk-free rate cannot be added back. Give its total returns.",
        'series.id', run_currency()
    ) }} as message
from {{ ref('foreign_series') }} as series
where
    {{ main_currency('series.unit') }} is distinct from {{ run_currency() }}
    and series.series_key in (select excess.series_key from {{ ref('excess_months') }} as excess)
{% endif %}
