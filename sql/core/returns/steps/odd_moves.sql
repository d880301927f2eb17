-- The rows on which a price, with its distributions and splits, jumps or is unchanged. A change of
-- currency that --currency converts does not count as a jump.
-- grain: id, date

with moves as (
    select
        dated.*,
        {{ log_move('dated.figure', 'dated.previous_figure') }} + coalesce(steps.log_units, 0)
            as move
    from {{ ref('dated_rows') }} as dated
    left join {{ ref('share_steps') }} as steps
        on dated.summary_key = steps.summary_key and dated.date = steps.date
)

select
    habits.id,
    moves.date,
    moves.month_number,
    habits.adjusted,
    moves.previous_date,
    moves.move,
    moves.figure,
    moves.previous_figure
from moves
inner join {{ ref('price_habits') }} as habits on moves.summary_key = habits.summary_key
{% if var('currency') %}
left join {{ ref('series_currencies') }} as stated on habits.id = stated.id
inner join {{ ref('dated_rows') }} as earlier
    on
        moves.summary_key = earlier.summary_key
        and moves.previous_date = earlier.date
        and coalesce(moves.unit, stated.unit, {{ run_currency() }})
        = coalesce(earlier.unit, stated.unit, {{ run_currency() }})
{% endif %}
where {{ is_odd_move('moves.move', 'habits.typical_move') }}
