-- Each jump of a price or an exchange rate, and whether it is part of a spike: a jump that the next
-- jump reverses. To be a spike, a jump of 20% must be over eight typical moves, and a smaller jump
-- over sixteen. The level must then come back to within three typical moves, on the next row or
-- within a month. On the next row, a jump of 20% need only come most of the way back. Real turmoil
-- looks like that too, so a jump of under 50% is not a spike if the series has another jump within
-- a month that is a third of its size and is not reversed.
-- grain: input_table, id, date

with paired as (
    select
        moves.*,
        lead(date) over in_order as next_date,
        lead(previous_date) over in_order = date as is_next_row,
        abs(move + lead(move) over in_order) as remainder
    from {{ ref('level_moves') }} as moves
    where move <> 0
    window in_order as (partition by input_table, id order by date)
),

undone as (
    select
        paired.*,
        coalesce(
            abs(move) > case when abs(move) > 0.18 then 8 else 16 end * typical_move
            and (
                (is_next_row and abs(move) > 0.18 and 5 * remainder < abs(move))
                or (
                    (is_next_row or {{ days('date', 'next_date') }} <= 31)
                    and remainder < 3 * typical_move + 0.005
                )
            ), false
        ) as comes_back
    from paired
),

-- In a row of spikes, each way back is itself undone by the next spike, so every other one counts.
counted as (
    select
        undone.*,
        row_number() over in_order as place,
        coalesce(lag(comes_back) over in_order, false) as follows_one
    from undone
    window in_order as (partition by input_table, id order by date)
),

roles as (
    select
        counted.*,
        (place - max(case when not follows_one then place end) over so_far) % 2 = 1 as is_way_back
    from counted
    window so_far as (partition by input_table, id order by date)
),

turmoil as (
    select distinct
        spikes.input_table,
        spikes.id,
        spikes.date
    from roles as spikes
    inner join roles as others
        on
            spikes.input_table = others.input_table and spikes.id = others.id
            and abs({{ days('spikes.date', 'others.date') }}) <= 31
    where
        spikes.comes_back and not spikes.is_way_back and abs(spikes.move) < ln(1.5)
        and not others.comes_back and not others.is_way_back
        and 3 * abs(others.move) > abs(spikes.move)
)

select
    roles.input_table,
    roles.id,
    roles.date,
    roles.previous_date,
    roles.figure,
    roles.previous_figure,
    roles.move,
    roles.frequency,
    roles.typical_move,
    roles.previous_date = roles.first_date or roles.date = roles.last_date as is_at_an_end,
    roles.source_key,
    roles.source_row,
    roles.comes_back or roles.is_way_back as is_undone,
    roles.comes_back and not roles.is_way_back and turmoil.id is null as is_spike,
    roles.is_next_row,
    roles.next_date
from roles
left join turmoil
    on
        roles.input_table = turmoil.input_table and roles.id = turmoil.id
        and roles.date = turmoil.date
