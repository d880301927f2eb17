-- Mixes given as amounts of money that look wrong. Weights must add up to 100%, but amounts have no
-- required total, so mistakes in them are found from missing dates and very small totals.
-- grain: code, id
-- kind: input check

with mixes as (
    select
        mix_id,
        min(source_name) as source_name,
        min(source_row) filter (where date is null) as first_undated_row,
        min(source_row) filter (where date is not null) as first_dated_row,
        count(*) filter (where date is null) > 0 as has_undated,
        max(parts) filter (where date is not null) as most_dated_parts,
        min(source_name) = max(last_source_name) as has_one_source
    from {{ ref('mix_dates') }}
    group by mix_id
    having bool_and(adds_up) and not bool_and(is_whole)
),

-- Fractions with a mistake add up to no more than about 3, and percents to no more than about 200.
-- Money can add up to 200 too, so such a total is suspect only if other mixes or dates have weights
-- or much larger amounts.
small_totals as (
    select
        mix_id,
        date,
        total
    from (
        select
            dates.*,
            bool_or(dates.is_whole or dates.total > 1000) over () as has_other_scale
        from {{ ref('mix_dates') }} as dates
    ) as compared
    where
        adds_up and not is_whole
        and (largest < 1 or total <= 3 or (total <= 200 and has_other_scale))
    qualify row_number() over (partition by mix_id order by starts) = 1
)

select
    {{ issue('error', 'mixes', 'mix_dates_missing', 'mix_id') }},
    {{ say(
        '{}: this row of {} has no date, but rows above it have one. Give every row its date. If '
        'the undated rows are the amounts before the first date, list them first.',
        place('source_name', 'first_undated_row'), 'mix_id'
    ) }} as message
from mixes
where has_one_source and first_undated_row > first_dated_row
union all
-- The rows of a warehouse table have no order. There, the evidence is that each date has only one
-- part.
select
    {{ issue('warning', 'mixes', 'mix_dates_missing', 'mix_id') }},
    {{ say(
        '{}: {} has rows without a date, and only one part at each date. If only the first row of '
        'each list was dated, give every row its date.', 'source_name', 'mix_id'
    ) }} as message
from mixes
where has_one_source and has_undated and first_dated_row is null and most_dated_parts = 1
union all
select
    {{ issue('warning', 'mixes', 'small_amounts', 'mix_id', 'date') }},
    {{ say(
        'The parts of {} add up to {}, and are read as amounts of money because mixes.amounts is '
        'set. If they are weights, one is wrong or missing. Write weights with a % sign.',
        mix_label('small_totals'), number('total')
    ) }} as message
from small_totals
