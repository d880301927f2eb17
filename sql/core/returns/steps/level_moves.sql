-- The unusual moves of every series of levels: prices, index levels and exchange rates. The checks
-- for spikes, jumps and stale (unchanged) values all start from here. Exchange rates count only
-- around the dates of the run's series and holdings.
-- grain: input_table, id, date

with dates as (
    select
        first_date,
        last_date
    from {{ ref('series_summaries') }}
    where input_table <> 'rates'
    {% if 'exchange_rates' in var('given') %}
    {% for table in ['holdings', 'mixes', 'accounts'] if table in var('given') %}
    union all
    select
        min(date) as first_date,
        max(date) as last_date
    from {{ source(table) }}
    {% endfor %}
    {% endif %}
),

span as (
    select
        coalesce({{ add_days('min(first_date)', -75) }}, {{ dawn() }}) as first_date,
        coalesce({{ add_days('max(last_date)', 45) }}, {{ doomsday() }}) as last_date
    from dates
)

select
    'prices' as input_table,
    moves.id,
    moves.date,
    moves.previous_date,
    moves.figure,
    moves.previous_figure,
    moves.move,
    habits.frequency,
    habits.typical_move,
    habits.is_steady,
    summaries.first_date,
    summaries.last_date,
    summaries.observations,
    summaries.source_key,
    {{ blank('integer') }} as source_row
from {{ ref('odd_moves') }} as moves
inner join {{ ref('price_habits') }} as habits on moves.id = habits.id
inner join {{ ref('series_summaries') }} as summaries on habits.summary_key = summaries.summary_key
union all
select
    'exchange_rates' as input_table,
    moves.id,
    moves.date,
    moves.previous_date,
    moves.figure,
    moves.previous_figure,
    moves.move,
    habits.frequency,
    habits.typical_move,
    habits.is_pegged as is_steady,
    habits.first_date,
    habits.last_date,
    habits.observations,
    moves.source_key,
    moves.source_row
from {{ ref('exchange_moves') }} as moves
inner join {{ ref('exchange_habits') }} as habits on moves.id = habits.id
inner join span on moves.date between span.first_date and span.last_date
where {{ is_odd_move('moves.move', 'habits.typical_move') }}
