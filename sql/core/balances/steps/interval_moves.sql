-- Each interval's gain as a share of the account's value, beside the standard deviation that is
-- usual for that account over an interval of that length. The standard deviation is estimated from
-- the median move, so that a data error cannot inflate it and go unnoticed.
-- grain: account_key, end_date

with moves as (
    select
        account_key,
        start_date,
        end_date,
        opening_value,
        closing_value,
        net_flow,
        gain,
        greatest(abs(base), abs(opening_value)) as size,
        cast({{ days('start_date', 'end_date') }} as double) / 30 as months
    from {{ ref('account_intervals') }}
    where base <> 0 or opening_value <> 0
),

habits as (
    select
        account_key,
        -- In a normal distribution, half of the moves are within 0.674 standard deviations.
        median(abs(gain) / size / sqrt(months)) / 0.674 as monthly_deviation
    from moves
    where gain <> 0
    group by account_key
    having count(*) >= 6
)

select
    moves.*,
    -- With too few values to tell, assume a stock fund's 4% a month. One day can move as far as a
    -- month does, so no interval counts as shorter.
    least(greatest(coalesce(habits.monthly_deviation, 0.04), 0.0125), 0.15)
    * sqrt(greatest(moves.months, 1)) as deviation
from moves
left join habits on moves.account_key = habits.account_key
