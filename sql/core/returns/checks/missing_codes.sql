-- Placeholder codes that publishers use for a missing figure. -99.99% and -99.9% are treated as
-- blank. The other codes could be real figures, so they are kept.
-- grain: input_table, code, id
-- kind: input check
-- needs: returns, rates

{% set codes = [-0.99, -0.88, -0.77, -0.66, 0.999, 0.9999, 9.99, 9.999, 9.9999, 99.99] %}

with extremes as (
    {% for table in var('contract').values() if table.name in ('returns', 'rates') %}
    select
        '{{ table.name }}' as input_table,
        id,
        date,
        {{ table.value }} as figure
    from {{ source(table.name) }}
    where abs({{ table.value }}) > 0.65
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    {{ issue('warning', 'extremes.input_table', 'missing_code', 'id', 'min(date)') }},
    {{ say(
        '{} has {} on {} date(s) from {} to {}. That is a code for a missing figure, and is '
        'treated as blank. A true total loss is -100%.',
        'id', percent('min(figure)'), 'count(*)', 'min(date)', 'max(date)'
    ) }} as message
from extremes
where {{ is_missing_code('figure') }}
group by input_table, id
union all
select
    {{ issue('warning', 'extremes.input_table', 'likely_code', 'id', 'min(date)') }},
    {{ say(
        '{} has {} on {} date(s) from {} to {}, which is treated as a real figure. If it is a '
        'code for a missing figure, leave it blank.',
        'id', percent('min(figure)'), 'count(*)', 'min(date)', 'max(date)'
    ) }} as message
from extremes
inner join {{ listed(codes, 'code_figure', 'double') }} as codes
    on abs(extremes.figure - codes.code_figure) < 1e-9
group by input_table, id
