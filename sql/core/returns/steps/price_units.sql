-- The currency unit of each price over time, for the series whose prices or payouts are ever in
-- hundredths, such as pence. With --currency there are no rows, as the conversion reconciles all
-- currency units.
-- grain: id, valid_from
-- needs: prices
-- columns: id text, unit text, previous_unit text, valid_from date, valid_until date

with in_hundredths as (
    select id from {{ ref('stated_currencies') }}
    where {{ unit_size('unit') }} < 1
    union
    select id from {{ source('distributions') }}
    where {{ unit_size(currency_unit('currency')) }} < 1
),

dated as (
    select
        given.id,
        given.date,
        min(coalesce({{ currency_unit('given.currency') }}, stated.unit)) as unit
    from {{ source('prices') }} as given
    inner join in_hundredths on given.id = in_hundredths.id
    inner join {{ ref('series_currencies') }} as stated on given.id = stated.id
    where not {{ is_converting() }} and given.price is not null and given.date is not null
    group by given.id, given.date
),

changes as (
    select
        dated.*,
        lag(unit) over (partition by id order by date) as previous_unit
    from dated
    where unit is not null
)

select
    id,
    unit,
    previous_unit,
    {{ validity('date', 'id') }}
from changes
where previous_unit is distinct from unit
