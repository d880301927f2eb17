{% for table in var('series_tables') %}
select
    summaries.input_table, summaries.id, dated.date, dated.month_number, dated.figure,
    max(given.{{ table.value }}) as highest_figure, count(*) as copies, summaries.has_adjusted as adjusted,
    dated.previous_date, dated.previous_figure,
    lead(dated.date) over (partition by summaries.id order by dated.date) as next_date
from {{ ref('dated_rows') }} as dated
inner join {{ ref('series_summaries') }} as summaries on dated.summary_key = summaries.summary_key
inner join {{ source(table.name) }} as given on summaries.id = given.id and dated.date = given.date
where summaries.input_table = '{{ table.name }}' and {{ is_figure('given.' ~ table.value) }}
group by 1, 2, 3, 4, 5, 8, 9, 10
{{ 'union all' if not loop.last }}
{% endfor %}
