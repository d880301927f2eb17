-- Prices that jump as they do at a split, with none given, or that jump for one row and come back.
-- A jump is like a split if it is far beyond the typical move, the ratio of a usual split leaves an
-- ordinary move, and the market did not fall with it. The smaller the split, the
-- further beyond it must be. A factor of over 3.5 is always in doubt.
-- grain: code, id, date
-- kind: check
-- needs: prices

with usual_splits (ratio, words, typical_moves) as (
    values
    (1.25, '5 for 4', 40), (1.33333333333, '4 for 3', 40), (1.5, '3 for 2', 7),
    (2, '2 for 1', 5), (2.5, '5 for 2', 5), (3, '3 for 1', 5), (4, '4 for 1', 5),
    (5, '5 for 1', 5), (10, '10 for 1', 5), (100, '100 for 1', 5),
    (0.5, '1 for 2', 8), (0.33333333333, '1 for 3', 5), (0.25, '1 for 4', 5),
    (0.2, '1 for 5', 5), (0.1, '1 for 10', 5), (0.01, '1 for 100', 5)
),

jumps as (
    select
        moves.*,
        habits.typical_move,
        abs(moves.move) > 8 * habits.typical_move
        and lead(moves.previous_date) over in_order = moves.date
        and 5 * abs(moves.move + lead(moves.move) over in_order) < abs(moves.move) as comes_back
    from {{ ref('odd_moves') }} as moves
    inner join {{ ref('price_habits') }} as habits on moves.id = habits.id
    where moves.move <> 0
    window in_order as (partition by moves.id order by moves.date)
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
    left join jumps as spikes
        on jumps.id = spikes.id and jumps.previous_date = spikes.date and spikes.comes_back
    -- A jump that a given split or payout causes has a warning of its own.
    left join {{ ref('checked_splits') }} as splits
        on jumps.id = splits.id and jumps.date = splits.price_date
    left join {{ ref('reinvestments') }} as paid
        on jumps.id = paid.id and jumps.date = paid.price_date and paid.shares > 0.1
    where
        not coalesce(jumps.comes_back, false) and spikes.id is null and splits.id is null
        and (paid.id is null or jumps.move < 0)
),

fitted as (
    select
        jumps.id,
        jumps.date,
        jumps.month_number,
        jumps.move,
        jumps.adjusted,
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
)

select
    {{ issue('warning', 'prices', 'likely_split', 'fitted.id', 'fitted.date') }},
    {{ say(
        '{} moves {} on {}, like an unadjusted split. ',
        'fitted.id', percent('exp(fitted.move) - 1'), 'fitted.date'
    ) }} || case
        when fitted.ratio is null or months.total_return is null then ''
        else {{ say(
            'At {}, {} would be {} and not {}. ',
            'fitted.words', month_label('fitted.month_number'),
            percent('(1 + months.total_return) * fitted.ratio - 1'), percent('months.total_return')
        ) }}
    end || 'If it was one, or a large payout, ' || case
        when fitted.adjusted then 'the adjusted price lacks it: correct the earlier prices.'
        else 'add it to distributions.'
    end as message
from fitted
inner join {{ ref('series') }} as series on fitted.id = series.id
left join {{ ref('return_months') }} as months
    on series.series_key = months.series_key and fitted.month_number = months.month_number
union all
select
    {{ issue('warning', 'prices', 'price_spike', 'id', 'date') }},
    {{ say(
        '{} moves {} on {}, and back on its next row. If that price is a slip, or a code for a '
        'missing one, correct it or leave it blank.', 'id', percent('exp(move) - 1'), 'date'
    ) }} as message
from jumps
where comes_back
