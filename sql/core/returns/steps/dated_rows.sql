-- The rows whose exact day matters, each beside the previous row of its series: prices, rates, and
-- returns with more than one row in some month. These rows are sorted only here. Their currencies
-- are needed only with --currency. Repeated rows are dropped here, and reported by the checks.
-- grain: summary_key, date

with paired as (
    {% for table in var('series_tables') %}
    {% set has_units = var('currency') and 'currency' in table.names %}
    {% set unit = currency_unit('given.currency') if has_units else blank('varchar') %}
    select
        summaries.summary_key,
        given.date,
        {{ month_of('given.date') }} as month_number,
        given.{{ table.value }} as figure,
        {{ unit }} as unit,
        lag(given.date) over in_order as previous_date,
        lag(given.{{ table.value }}) over in_order as previous_figure
    from {{ source(table.name) }} as given
    inner join {{ ref('series_summaries') }} as summaries
        on given.id = summaries.id and summaries.input_table = '{{ table.name }}'
    where
        given.date is not null and {{ is_figure('given.' ~ table.value) }}
        {{ 'and summaries.shares_months' if table.name == 'returns' }}
    window
        in_order as (
            partition by summaries.summary_key order by given.date{{ ', ' ~ unit if has_units }}
        )
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select * from paired
where previous_date is null or previous_date < date
