-- The money-weighted log growth of each period, where exactly one rate of return fits the cash
-- flows.
-- grain: period_key

-- Each trial is a tenth farther from the rate that was found than the last, out to the ends of the
-- range. If that rate is the only one, the equation has one sign below it and the other above.
with trials as (
    select
        overdrawn.period_key,
        sides.side,
        {{ within_range('overdrawn.log_growth + sides.side * 2e-3 * power(1.1e0, steps.step)') }}
            as log_growth
    from {{ ref('overdrawn_periods') }} as overdrawn
    cross join {{ listed([-1, 1], 'side') }} as sides
    cross join {{ listed(range(140), 'step') }} as steps
),

outcomes as (
    select
        trials.period_key,
        trials.side * sign(sum(amounts.amount * exp(trials.log_growth * amounts.share_left)))
            as direction
    from trials
    inner join {{ ref('period_amounts') }} as amounts on trials.period_key = amounts.period_key
    group by trials.period_key, trials.side, trials.log_growth
),

ambiguous as (
    select period_key from outcomes
    group by period_key
    having min(direction) <> max(direction)
)

select
    searches.period_key,
    case when ambiguous.period_key is null then searches.log_growth end as log_growth,
    case
        when ambiguous.period_key is not null then 'more than one rate fits its flows'
        when searches.log_growth is null then 'no rate was found that fits its flows'
    end as reason
from {{ ref('rate_searches') }} as searches
left join ambiguous on searches.period_key = ambiguous.period_key
