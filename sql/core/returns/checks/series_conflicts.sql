-- Two rows of a series for one date, or of a monthly return series for one month.
-- They are an error if they differ. Exact repeats are dropped with a warning.
-- grain: input_table, code, id, date
-- kind: input check
-- needs: returns, prices, rates

with rows_at_odds as (
    {% for table in var('series_tables') %}
    select
        clashes.input_table,
        clashes.id,
        clashes.last_day,
        given.{{ table.value }} as figure,
        {{ say(
            '{}: {} on {}',
            place('sources.name', 'given.source_row'), 'given.' ~ table.value, 'given.date'
        ) }} as witness
    from {{ source(table.name) }} as given
    inner join {{ ref('clashes') }} as clashes
        on given.id = clashes.id and given.date between clashes.first_day and clashes.last_day
    inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
    where
        clashes.input_table = '{{ table.name }}' and clashes.differs
        and given.{{ table.value }} is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

ends as (
    select
        rows_at_odds.*,
        min(figure) over (partition by input_table, id, last_day) as lowest
    from rows_at_odds
)

select
    {{ issue('error', 'ends.input_table', 'conflicting_rows', 'ends.id', 'ends.last_day') }},
    {{ say(
        '{} has two different {} for one period ({}; {}). Keep one.',
        'ends.id', 'ends.input_table', 'min(ends.witness) filter (where ends.figure = ends.lowest)',
        'min(ends.witness) filter (where ends.figure > ends.lowest)'
    ) }} as message
from ends
group by ends.input_table, ends.id, ends.last_day
union all
select
    {{ issue(
        'warning', 'clashes.input_table', 'repeated_rows', 'clashes.id', 'min(clashes.last_day)'
    ) }},
    {{ say(
        '{}: dropped {} exact repeat(s) in {}, the first on {}.',
        'clashes.id', 'cast(sum(clashes.copies - 1) as integer)', 'clashes.input_table',
        'min(clashes.last_day)'
    ) }} as message
from {{ ref('clashes') }} as clashes
where not clashes.differs
group by clashes.input_table, clashes.id
