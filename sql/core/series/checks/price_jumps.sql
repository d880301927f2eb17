-- Prices that jump as they do at a split, when no split is given and nothing shows that the move is
-- real. If portfolios hold the security, their holdings decide whether it split. Otherwise a
-- volatile price can really halve. So a move by a factor under 3.5 that is within twelve typical
-- monthly moves, or 36 typical daily moves, gets only a note for its file, where
--     the price is adjusted, and so should already reflect its splits; or
--     the price has two other moves within a year, a third as large, that resemble no split; or
--     its file has three moves as large that resemble no split, and they outnumber those that do.
-- grain: code, id, date, message
-- kind: check
-- needs: prices

with other_moves as (
    select jumps.*
    from {{ ref('level_jumps') }} as jumps
    left join {{ ref('split_like_moves') }} as alike
        on jumps.id = alike.id and jumps.date = alike.date
    where
        jumps.input_table = 'prices' and not jumps.is_undone and abs(jumps.move) > 0.18
        and alike.id is null
),

suspects as (
    select
        moves.*,
        habits.adjusted,
        holders.verdict,
        count(*) over (partition by moves.source_key) as suspects_in_file,
        holders.verdict is null and abs(moves.move) < least(
            ln(3.5), case when moves.frequency = 'daily' then 36 else 12 end * moves.typical_move
        ) as may_be_real
    from {{ ref('split_like_moves') }} as moves
    inner join {{ ref('price_habits') }} as habits on moves.id = habits.id
    left join {{ ref('holder_evidence') }} as holders
        on moves.id = holders.id and moves.date = holders.date
    where holders.verdict is distinct from 'crash'
),

in_own_history as (
    select
        suspects.id,
        suspects.date
    from suspects
    inner join other_moves as others
        on suspects.id = others.id and abs({{ days('suspects.date', 'others.date') }}) <= 366
    where suspects.may_be_real and 3 * abs(others.move) > abs(suspects.move)
    group by suspects.id, suspects.date
    having count(*) >= 2
),

-- The size that enough of a file's other moves reach, in each direction.
usual_in_file as (
    select
        source_key,
        sign(move) as direction,
        abs(move) as move_size,
        row_number() over (partition by source_key, sign(move) order by abs(move) desc) as place
    from other_moves
    where source_key in (select suspects.source_key from suspects)
),

judged as (
    select
        suspects.*,
        suspects.may_be_real and (
            suspects.adjusted or own.id is not null
            or coalesce(usual.move_size >= abs(suspects.move), false)
        ) as looks_real
    from suspects
    left join in_own_history as own on suspects.id = own.id and suspects.date = own.date
    left join usual_in_file as usual
        on
            suspects.source_key = usual.source_key and sign(suspects.move) = usual.direction
            and usual.place = greatest(3, suspects.suspects_in_file + 1)
)

select
    {{ issue('warning', 'prices', 'likely_split', 'judged.id', 'judged.date') }},
    {{ say(
        '{} moves {} on {}, like an unadjusted split. ',
        'judged.id', percent('exp(judged.move) - 1'), 'judged.date'
    ) }} || case
        when judged.ratio is null or months.total_return is null then ''
        else {{ say(
            'With a split of {}, the return for {} would be {} and not {}. ',
            'judged.words', month_label('months.month_number'),
            percent('(1 + months.total_return) * judged.ratio - 1'), percent('months.total_return')
        ) }}
    end || 'If it was a split or a large payout, ' || case
        when judged.adjusted
            then 'the adjusted price does not reflect it: correct the earlier prices.'
        else 'add it to distributions.'
    end as message
from judged
inner join {{ ref('series') }} as series on judged.id = series.id
left join {{ ref('return_months') }} as months
    on series.series_key = months.series_key and {{ month_of('judged.date') }} = months.month_number
where not judged.looks_real
union all
select
    {{ issue('info', 'prices', 'large_moves', only_id('moves.id')) }},
    {{ say(
        '{}: these moves are treated as real, since the prices are adjusted or have other moves '
        'of a similar size: {}. If a move was a split, correct the prices or add the split to '
        'distributions.',
        'sources.name', first_few(say(
            '{} {} on {}', 'moves.id', percent('exp(moves.move) - 1'), 'moves.date'
        ), 'moves.place')
    ) }} as message
from (
    select
        judged.*,
        row_number() over (partition by judged.source_key order by judged.id, judged.date) as place
    from judged
    where judged.looks_real
) as moves
inner join {{ source('sources') }} as sources on moves.source_key = sources.source_key
group by sources.source_key, sources.name
