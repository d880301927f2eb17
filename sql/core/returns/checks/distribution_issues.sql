-- Distributions that were not applied, or are implausibly large.
-- grain: code, id
-- kind: input check
-- needs: distributions

with repeats as (
    select
        id,
        date,
        count(*) - 1 as extra
    from {{ source('distributions') }}
    group by id, date, amount, reinvest_price, coalesce(kind, 'dividend')
    having count(*) > 1
)

select
    {{ issue('warning', 'distributions', 'already_adjusted', 'priced.id') }},
    {{ say(
        '{} has adjusted prices, so its distributions and splits are not applied again.',
        'priced.id'
    ) }} as message
from {{ ref('price_habits') }} as priced
where priced.adjusted and priced.id in (select given.id from {{ source('distributions') }} as given)
union all
select
    {{ issue('warning', 'distributions', 'repeated_rows', 'id', 'min(date)') }},
    {{ say(
        '{}: dropped {} exact repeat(s) in distributions, the first on {}. If each was a separate '
        'payment, give their sum in one row.', 'id', 'cast(sum(extra) as integer)', 'min(date)'
    ) }} as message
from repeats
group by id
union all
select
    {{ issue('warning', 'distributions', 'large_distribution', 'id', 'min(date)') }},
    {{ say(
        '{} pays out more than its price on {}. Give distributions in the same currency unit as '
        'the price.',
        'id', 'min(date)'
    ) }} as message
from {{ ref('reinvestments') }}
where shares > 1
group by id
