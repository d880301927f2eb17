-- The log growth g, over a whole period, at which the money paid in grows to the money taken out:
--     sum(amount * exp(g * share left)) = 0
-- This is the equation of a spreadsheet's XIRR. Newton's method is used on the log of the ratio of
-- money out to money in. That is nearly a straight line in g, so three passes from the
-- time-weighted growth converge for most periods, and a loss of 99.9% is as easy to solve as a gain
-- of 5%. No engine can aggregate inside a recursive query, so the passes are written out.
-- grain: period_key

with pass_0 as (
    select
        period_key,
        least(greatest(coalesce(log_growth, 0), -5), 5) as log_growth
    from {{ ref('period_totals') }}
),

{% for pass in range(1, 4) %}
pass_{{ pass }} as (
    select
        period_key,
        {{ within_range('guess + coalesce(step, 0)') }} as log_growth,
        {{ is_last_step('step') }} as is_settled
    from (
        select
            period_key,
            max(guess) as guess,
            {{ newton_step('grown', 'share_left') }} as step
        from (
            select
                amounts.period_key,
                amounts.share_left,
                earlier.log_growth as guess,
                amounts.amount * exp(earlier.log_growth * amounts.share_left) as grown
            from {{ ref('period_amounts') }} as amounts
            inner join pass_{{ pass - 1 }} as earlier on amounts.period_key = earlier.period_key
            {{ computed_once() }}
        ) as terms
        group by period_key
    ) as steps
){{ ',' if not loop.last }}

{% endfor %}
select * from pass_3
