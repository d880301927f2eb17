-- The rows whose exact day matters: prices, rates, and returns with more than one row in some
-- month. Repeats are folded into one row here, and reported by the checks. Only --currency needs
-- their units.
-- grain: input_table, id, date

with folded as (
    {% for table in var('series_tables') %}
    select
        summaries.input_table,
        given.id,
        given.date,
        min(given.{{ table.value }}) as figure,
        max(given.{{ table.value }}) as highest_figure,
        count(*) as copies,
        {% if var('currency') and 'currency' in table.names %}
        min({{ currency_unit('given.currency') }}) as unit,
        {% else %}
        {{ blank('varchar') }} as unit,
        {% endif %}
        {{ 'bool_or(coalesce(given.adjusted, false))' if table.name == 'prices' else 'false' }}
            as adjusted
    from {{ source(table.name) }} as given
    inner join {{ ref('series_summaries') }} as summaries
        on given.id = summaries.id and summaries.input_table = '{{ table.name }}'
    where
        given.date is not null and {{ is_figure('given.' ~ table.value) }}
        {{ 'and summaries.shares_months' if table.name == 'returns' }}
    group by summaries.input_table, given.id, given.date
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    input_table,
    id,
    date,
    {{ month_of('date') }} as month_number,
    figure,
    highest_figure,
    copies,
    adjusted,
    unit,
    lag(date) over in_order as previous_date,
    lead(date) over in_order as next_date,
    lag(figure) over in_order as previous_figure
from folded
window in_order as (partition by input_table, id order by date)
