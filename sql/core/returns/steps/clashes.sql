-- Each date for which a series has several rows, and each month for which a monthly return series
-- has several dates.
-- grain: input_table, id, first_day, last_day

{% for table in var('series_tables') %}
select
    repeating.input_table,
    repeating.id,
    given.date as first_day,
    given.date as last_day,
    count(*) as copies,
    min(given.{{ table.value }}) <> max(given.{{ table.value }}) as differs
from {{ source(table.name) }} as given
inner join {{ ref('repeating_series') }} as repeating
    on given.id = repeating.id and repeating.input_table = '{{ table.name }}'
where given.date is not null and {{ is_figure('given.' ~ table.value) }}
group by repeating.input_table, repeating.id, given.date
having count(*) > 1
union all
{% endfor %}
select
    input_table,
    id,
    {{ month_start('month_number') }} as first_day,
    closing_date as last_day,
    dates as copies,
    lowest <> highest as differs
from {{ ref('observed_months') }}
where input_table = 'returns' and frequency = 'monthly' and dates > 1
