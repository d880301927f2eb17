-- How much each price usually moves from one row to the next. Unusual moves are measured against
-- this typical move. It is the mean move, after each move is capped at 15% and the largest is
-- replaced by 1% (daily) or 4% (monthly). A steady price is a money market fund's: it stays within
-- a range of 0.5%, and never moves by over 0.1%.
-- grain: id

with moves as (
    select
        summary_key,
        abs({{ log_move('figure', 'previous_figure') }}) as move_size
    from {{ ref('dated_rows') }}
),

sums as (
    select
        summary_key,
        count(move_size) as moves,
        sum(case when move_size > 0.15 then 0.15 else move_size end) as total_size,
        max(move_size) as largest_move
    from moves
    group by summary_key
)

select
    summaries.id,
    summaries.summary_key,
    summaries.has_adjusted as adjusted,
    frequencies.frequency,
    {{ typical_move(
        'sums.total_size', 'least(sums.largest_move, 0.15)', 'sums.moves',
        "case when frequencies.frequency = 'daily' then 0.01 else 0.04 end"
    ) }} as typical_move,
    coalesce(summaries.highest <= 1.005 * summaries.lowest and sums.largest_move <= 0.001, false)
        as is_steady
from sums
inner join {{ ref('series_summaries') }} as summaries on sums.summary_key = summaries.summary_key
inner join {{ ref('series_frequencies') }} as frequencies
    on sums.summary_key = frequencies.summary_key
where summaries.input_table = 'prices'
