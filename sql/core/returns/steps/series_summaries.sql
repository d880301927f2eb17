-- Summary statistics of each series, from one pass over its rows. Each month is a bit in a block of
-- 48 months, which finds a month with two rows without sorting anything. A placeholder for a
-- missing figure, such as -99.99, does not count as a row, here or later.
-- grain: input_table, id

with blocks as (
    {% for table in var('series_tables') %}
    select
        '{{ table.name }}' as input_table,
        id,
        count(*) as observations,
        min(date) as first_date,
        max(date) as last_date,
        min({{ table.value }}) as lowest,
        max({{ table.value }}) as highest,
        sum({{ table.value }}) as total,
        sum(least(abs({{ table.value }}), 1)) as capped_size,
        sum(case when {{ table.value }} = 0 then 1 else 0 end) as zeros,
        {{ 'bool_or(adjusted)' if table.name == 'prices' else 'false' }} as has_adjusted,
        {{ 'bool_and(adjusted)' if table.name == 'prices' else 'false' }} as is_all_adjusted,
        min(source_key) as source_key,
        max(source_key) as last_source_key,
        {{ repeats_a_bit('cast(1 as bigint) << (month_number % 48)') }} as shares_months
    from (
        select
            id,
            date,
            {{ table.value }},
            source_key,
            {% if table.name == 'prices' %}
            coalesce(adjusted, false) as adjusted,
            {% endif %}
            {{ month_of('date') }} as month_number
        from {{ source(table.name) }}
        where id is not null and date is not null and {{ is_figure(table.value) }}
        {{ computed_once() }}
    ) as observed
    group by id, month_number - month_number % 48
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    input_table,
    id,
    cast(row_number() over (order by input_table, id) as integer) as summary_key,
    cast(sum(observations) as integer) as observations,
    min(first_date) as first_date,
    max(last_date) as last_date,
    min(lowest) as lowest,
    max(highest) as highest,
    sum(total) / cast(sum(observations) as double) as mean,
    -- Capped at 100%, so that one extreme month does not make a series look like percent.
    sum(capped_size) / cast(sum(observations) as double) as typical_size,
    min(source_key) as source_key,
    min(source_key) < max(last_source_key) as has_several_sources,
    cast(sum(zeros) as integer) as zeros,
    bool_or(has_adjusted) as has_adjusted,
    bool_and(is_all_adjusted) as is_all_adjusted,
    -- Two consecutive days are not monthly data, even on either side of a month end.
    bool_or(shares_months) or {{ days('min(first_date)', 'max(last_date)') }} between 1 and 4
        as shares_months
from blocks
group by input_table, id
