-- The rows on which a price, with its distributions and splits, jumps by a fifth or stands still.
-- A change of unit that --currency converts is no jump.
-- grain: id, date

with moves as (
    select
        id,
        date,
        month_number,
        adjusted,
        row_number() over in_order as row_order,
        lag(date) over in_order as previous_date,
        {{ log_move('worth', 'lag(worth) over in_order') }} as move,
        unit <> lag(unit) over in_order as changes_unit
    from {{ ref('price_levels') }}
    window in_order as (partition by id order by date)
)

select * from moves
where (move = 0 or abs(move) > 0.18) and not coalesce(changes_unit, false)
