-- The holdings, and the parts of each mix as lines like them. With --currency, market values and
-- exposures are converted.
-- grain: source_key, source_row
-- kind: view

{% set columns = var('contract').holdings.columns %}
{% set of_parts = {
    'portfolio_id': 'weights.mix_id', 'date': 'standing.date', 'security_id': 'weights.id',
    'weight': 'weights.weight', 'name': 'weights.name', 'asset_class': 'weights.asset_class',
} %}

select
    {% for column in columns %}
    {% if var('currency') and column.name in ('market_value', 'exposure') %}
    given.{{ column.name }} * coalesce(rates.rate, 1) as {{ column.name }},
    {% else %}
    given.{{ column.name }},
    {% endif %}
    {% endfor %}
    given.source_key,
    given.source_row,
    given.from_publisher,
    false as is_part
from {{ source('holdings') }} as given
{% if var('currency') %}
left join {{ ref('value_rates') }} as rates
    on
        given.portfolio_id = rates.portfolio_id
        and given.date = rates.date
        and {{ same('given.value_currency', 'rates.value_currency', 'text') }}
{% endif %}
{% if var('has_mixes') %}
union all
select
    {% for column in columns %}
    {{ of_parts.get(column.name) or blank(column.sql_type) }} as {{ column.name }},
    {% endfor %}
    0 as source_key,
    cast(row_number() over (order by weights.weights_key, weights.id) as integer) as source_row,
    false as from_publisher,
    true as is_part
from {{ ref('mix_weights') }} as weights
inner join {{ ref('mix_snapshots') }} as standing on weights.weights_key = standing.weights_key
where standing.is_portfolio
{% endif %}
