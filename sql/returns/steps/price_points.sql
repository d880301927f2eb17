-- Each price, with the days whose distributions and splits it is the first to reflect.
-- A monthly price stands for its month's end, whatever its day.
-- grain: id, date
-- kind: view

with covering as (
    select
        dated.id,
        dated.date,
        dated.month_number,
        dated.figure as price,
        dated.adjusted,
        frequencies.frequency,
        case
            when
                frequencies.frequency = 'monthly'
                and coalesce(dated.next_date > last_day(dated.date), true)
                then last_day(dated.date)
            else dated.date
        end as covers_to
    from {{ ref('dated_observations') }} as dated
    inner join {{ ref('series_frequencies') }} as frequencies
        on dated.input_table = frequencies.input_table and dated.id = frequencies.id
    where dated.input_table = 'prices'
)

select
    id,
    date,
    month_number,
    price,
    adjusted,
    frequency,
    covers_to,
    lag(covers_to) over (partition by id order by date) as covers_after
from covering
