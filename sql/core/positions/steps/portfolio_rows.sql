-- The lines of every portfolio. This is where mixes enter the pipeline as holdings. With
-- --currency, market values and exposures are converted. Without --currency, the only conversion is
-- between pence and pounds in the same portfolio.
-- grain: source_key, source_row
-- kind: view

{% set columns = var('contract').holdings.columns %}
{% set has_units = var('currency') or 'value_currency' in var('given').get('holdings', []) %}
{% set of_parts = ['portfolio_id', 'date', 'security_id', 'weight', 'name', 'asset_class'] %}

select
    {% for column in columns %}
    {% if has_units and column.name in ('market_value', 'exposure') %}
    given.{{ column.name }} * coalesce(rates.rate, 1) as {{ column.name }},
    {% else %}
    given.{{ column.name }},
    {% endif %}
    {% endfor %}
    given.source_key,
    given.source_row,
    given.from_publisher,
    false as is_part,
    {{ blank('varchar') }} as part_portfolio_id
from {{ source('holdings') }} as given
{% if has_units %}
left join {{ ref('value_rates') }} as rates
    on
        given.portfolio_id = rates.portfolio_id
        and given.date = rates.date
        and {{ same('given.value_currency', 'rates.value_currency', 'text') }}
{% endif %}
union all
select
    {% for column in columns %}
    {{ column.name if column.name in of_parts else blank(column.sql_type) }} as {{ column.name }},
    {% endfor %}
    0 as source_key,
    source_row,
    false as from_publisher,
    true as is_part,
    part_portfolio_id
from {{ ref('mix_holdings') }}
