-- The series of high, steady monthly returns that are assumed to be what cash earned in each month,
-- not an annual rate. Their unit (percent or fraction) is stated, and they change direction in at
-- least four months in ten, as a month's accrual does with its number of days. An annual rate
-- changes direction in about three months in ten.
-- grain: id

with candidates as (
    select summaries.id
    from {{ ref('series_summaries') }} as summaries
    inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
    where
        summaries.input_table = 'returns' and sources.unit_stated and not summaries.shares_months
        and summaries.lowest >= 0 and summaries.mean > 0.005 and summaries.observations >= 12
),

changes as (
    select
        given.id,
        (lead(given.total_return) over in_order - given.total_return)
        * (given.total_return - lag(given.total_return) over in_order) < 0 as is_turn,
        given.total_return,
        row_number() over (partition by given.id order by given.date desc) as age
    from {{ source('returns') }} as given
    inner join candidates on given.id = candidates.id
    where {{ is_figure('given.total_return') }}
    window in_order as (partition by given.id order by given.date)
)

select id from changes
group by id
having
    10 * count(*) filter (where is_turn) >= 4 * count(is_turn)
    -- Above this, an annual rate with some noise in it is far likelier.
    and avg(total_return) filter (where age <= 36) <= 0.015
