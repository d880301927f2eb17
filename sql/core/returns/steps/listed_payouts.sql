-- Each row of an adjusted price that lists a payout or a split beside the unadjusted close, with
-- what the adjustment includes: the adjusted move less the unadjusted close's move. Some
-- publishers' dividends include the capital gain, and others' do not. Where a dividend could
-- include the gain, gain_evidence is the log likelihood ratio that it does, judged by the falls in
-- the close. A dividend that is barely above the gain would otherwise be a coincidence, so it adds
-- 2 to gain_evidence.
-- grain: id, date

with closes as (
    select
        id,
        date,
        min(price) as price,
        min(unadjusted_price) as unadjusted_price,
        coalesce(max(listed_dividend), 0) as dividend,
        coalesce(max(listed_gain), 0) as gain,
        case when max(listed_split) > 0 then ln(max(listed_split)) else 0 end as log_split
    from {{ source('prices') }}
    where adjusted and price > 0 and unadjusted_price > 0
    group by id, date
),

moves as (
    select
        closes.*,
        ln(price / lag(price) over in_order) as adjusted_move,
        ln(unadjusted_price / lag(unadjusted_price) over in_order) as raw_move,
        dividend > 0 or gain > 0 or log_split <> 0 as is_event,
        ln(1 + greatest(dividend, 0) / unadjusted_price) as dividend_yield,
        ln(1 + greatest(dividend + gain, 0) / unadjusted_price) as whole_yield,
        gain > 0 and dividend >= gain as may_include_gain
    from closes
    window in_order as (partition by id order by date)
),

-- A close may already be adjusted for splits, as Yahoo's is.
unsplit as (
    select
        moves.*,
        raw_move + case when abs(raw_move + log_split) < abs(raw_move) then log_split else 0 end
            as move
    from moves
    where raw_move is not null
),

compared as (
    select
        unsplit.*,
        habits.typical_move,
        habits.is_steady,
        unsplit.adjusted_move - unsplit.move as held,
        -- The apparent adjustment that rounding alone produces on other rows.
        avg(least(abs(unsplit.adjusted_move - unsplit.move), 0.01))
        filter (where not unsplit.is_event) over whole_series as rounding,
        sum(unsplit.adjusted_move - unsplit.move)
        filter (where not unsplit.is_event) over nearby as held_nearby,
        -- A variance is about 1.6 times the square of a typical move.
        sum(
            power(unsplit.move + unsplit.whole_yield, 2)
            - power(unsplit.move + unsplit.dividend_yield, 2)
        ) filter (where unsplit.may_include_gain) over whole_series
        / (2 * 1.6 * power(habits.typical_move, 2)) as fall_evidence
    from unsplit
    inner join {{ ref('price_habits') }} as habits on unsplit.id = habits.id
    window
        whole_series as (partition by unsplit.id),
        nearby as (
            partition by unsplit.id order by unsplit.date rows between 2 preceding and 2 following
        )
)

select
    id,
    date,
    move,
    adjusted_move,
    typical_move,
    is_steady,
    held,
    coalesce(held_nearby, 0) as held_nearby,
    coalesce(rounding, 0) as rounding,
    dividend_yield,
    whole_yield,
    case
        when may_include_gain
            then fall_evidence + case when dividend <= 1.2 * gain then 2 else 0 end
    end as gain_evidence
from compared
where is_event
