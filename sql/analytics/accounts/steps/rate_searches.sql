-- The log growth that solves each period's XIRR equation, or NULL if no solution is found. Periods
-- that have not converged continue with a safeguard: a step that leaves the range known to contain
-- the answer is replaced by bisection. A period in which no money came out is a total loss.
-- grain: period_key

{% set passes = 14 %}

with pass_0 as (
    select
        period_key,
        -- A poor estimate may have diverged.
        case when abs(log_growth) < 20 then log_growth else 0 end as guess,
        -{{ widest_log() }} as lowest,
        {{ widest_log() }} as highest,
        is_settled
    from {{ ref('rate_estimates') }}
    where not is_settled
),

{% for pass in range(1, passes + 1) %}
steps_{{ pass }} as (
    select
        period_key,
        max(guess) as guess,
        case when {{ log_surplus('grown') }} > 0 then max(guess) else max(lowest) end as lowest,
        case when {{ log_surplus('grown') }} < 0 then max(guess) else max(highest) end as highest,
        bool_or(is_settled) as is_settled,
        {{ newton_step('grown', 'share_left') }} as step
    from (
        select
            earlier.*,
            amounts.share_left,
            amounts.amount * exp(earlier.guess * amounts.share_left) as grown
        from pass_{{ pass - 1 }} as earlier
        left join {{ ref('unsettled_amounts') }} as amounts
            on case when not earlier.is_settled then earlier.period_key end = amounts.period_key
    ) as terms
    group by period_key
),

pass_{{ pass }} as (
    select
        period_key,
        case
            when is_settled then guess
            when {{ is_last_step('step') }} or guess + step between lowest and highest
                then guess + step
            -- Bisecting on this scale tries the rates near 0 first, which are the likely ones.
            else sinh((asinh(lowest) + asinh(highest)) / 2)
        end as guess,
        lowest,
        highest,
        is_settled or {{ is_last_step('step') }} as is_settled
    from steps_{{ pass }}
),

{% endfor %}
total_losses as (
    select period_key from {{ ref('unsettled_amounts') }}
    group by period_key
    having min(amount) > 0 and min(share_left) > 0
)

select
    estimates.period_key,
    case
        when estimates.is_settled then estimates.log_growth
        when searches.is_settled then searches.guess
        when total_losses.period_key is not null then -1e6
    end as log_growth
from {{ ref('rate_estimates') }} as estimates
left join pass_{{ passes }} as searches on estimates.period_key = searches.period_key
left join total_losses on estimates.period_key = total_losses.period_key
