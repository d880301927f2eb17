-- The loads in force at each rating month for an investor who holds for the length of each window.
-- If two loads of one kind apply, the higher is used. A dated schedule applies until the fund's
-- next schedule for that kind of load. Undated loads apply to every month.
-- grain: fund_key, as_of_month, months
-- needs: loads, funds.front_load
-- columns: fund_key integer, as_of_month integer, months integer, front number,
--     deferred_load number, redemption number

with schedules as (
    select
        fund_id,
        kind,
        date,
        {{ validity('date', 'fund_id, kind', backdated=false) }}
    from {{ source('loads') }}
    where date is not null
    group by fund_id, kind, date
),

charges as (
    select
        funds.fund_key,
        loads.kind,
        loads.rate,
        coalesce(loads.from_month, 0) as from_month,
        coalesce(loads.to_month, 99999) as to_month,
        coalesce(schedules.valid_from, {{ dawn() }}) as valid_from,
        coalesce(schedules.valid_until, {{ doomsday() }}) as valid_until
    from {{ source('loads') }} as loads
    inner join {{ ref('funds') }} as funds on loads.fund_id = funds.fund_id
    left join schedules
        on
            loads.fund_id = schedules.fund_id
            and loads.kind = schedules.kind
            and loads.date = schedules.date
    union all
    select
        fund_key,
        'front' as kind,
        front_load as rate,
        0 as from_month,
        99999 as to_month,
        {{ dawn() }} as valid_from,
        {{ doomsday() }} as valid_until
    from {{ ref('funds') }}
    where front_load > 0
),

rating_months as (
    select
        calendar.month_number,
        calendar.month_end
    from {{ ref('calendar') }} as calendar
    inner join {{ ref('rating_span') }} as span
        on calendar.month_number between span.first_month and span.last_month
)

select
    charges.fund_key,
    rating_months.month_number as as_of_month,
    windows.months,
    max(case when charges.kind = 'front' then charges.rate else 0 end) as front,
    max(case when charges.kind = 'deferred' then charges.rate else 0 end) as deferred_load,
    max(case when charges.kind = 'redemption' then charges.rate else 0 end) as redemption
from charges
inner join rating_months on {{ in_force('charges', 'rating_months.month_end') }}
inner join {{ listed(var('rated_windows'), 'months') }} as windows
    on windows.months between charges.from_month and charges.to_month
where {{ literal(var('rating.loads')) }}
group by charges.fund_key, rating_months.month_number, windows.months
