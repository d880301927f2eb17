-- Prices that jump as they do at a split, where no split is given. A jump is like a split if it is
-- far beyond the typical move, adjusting it by a common split ratio leaves an ordinary move, and
-- the market did not fall at the same time. The smaller the split, the further beyond the typical
-- move the jump must be. A jump by a factor of over 3.5 always counts.
-- grain: id, date
-- needs: prices
-- columns: id text, date date, previous_date date, move number, frequency text,
--     typical_move number, source_key integer, words text, ratio number

with usual_splits (ratio, words, typical_moves) as (
    values
    (1.25, '5 for 4', 40), (1.33333333333, '4 for 3', 40), (1.5, '3 for 2', 7),
    (2, '2 for 1', 5), (2.5, '5 for 2', 5), (3, '3 for 1', 5), (4, '4 for 1', 5),
    (5, '5 for 1', 5), (8, '8 for 1', 5), (10, '10 for 1', 5), (20, '20 for 1', 5),
    (100, '100 for 1', 5), (0.5, '1 for 2', 8), (0.33333333333, '1 for 3', 5),
    (0.25, '1 for 4', 5), (0.2, '1 for 5', 5), (0.125, '1 for 8', 5), (0.1, '1 for 10', 5),
    (0.05, '1 for 20', 5), (0.01, '1 for 100', 5)
),

jumps as (
    select * from {{ ref('level_jumps') }}
    where input_table = 'prices' and not is_undone and abs(move) > greatest(0.18, 5 * typical_move)
),

-- A market fell if a quarter of that date's prices fell by over three typical moves. Falls of the
-- size of a split do not count, as a fund's share classes split together.
markets as (
    select
        date,
        4 * count(*) filter (where move between -0.3 and -3 * typical_move) > count(*) as has_fallen
    from {{ ref('price_points') }}
    where date in (select jumps.date from jumps)
    group by date
),

unexplained as (
    select
        jumps.*,
        markets.has_fallen and jumps.move between greatest(-0.6, -20 * jumps.typical_move) and 0
            as is_with_market
    from jumps
    inner join markets on jumps.date = markets.date
    -- A jump that a given split or payout causes has a separate warning.
    left join {{ ref('checked_splits') }} as splits
        on jumps.id = splits.id and jumps.date = splits.price_date
    left join {{ ref('reinvestments') }} as paid
        on jumps.id = paid.id and jumps.date = paid.price_date and paid.shares > 0.1
    where splits.id is null and (paid.id is null or jumps.move < 0)
)

select
    jumps.id,
    jumps.date,
    jumps.previous_date,
    jumps.move,
    jumps.frequency,
    jumps.typical_move,
    jumps.source_key,
    splits.words,
    cast(splits.ratio as double) as ratio
from unexplained as jumps
left join usual_splits as splits
    on
        abs(jumps.move + ln(splits.ratio)) < least(4 * jumps.typical_move + 0.005, 0.16)
        and abs(jumps.move) > splits.typical_moves * jumps.typical_move
        and not jumps.is_with_market
where splits.ratio is not null or abs(jumps.move) > ln(3.5)
qualify
    row_number() over (
        partition by jumps.id, jumps.date order by abs(jumps.move + ln(splits.ratio))
    ) = 1
