-- Prices and exchange rates that are unchanged, and returns of zero, for too long to be chance. An
-- unchanged stretch must last three months, or ten trading days. A coarsely rounded series is often
-- unchanged, so the stretch must also be unlikely given how often the series is unchanged
-- elsewhere. A money market fund's NAV and a pegged currency are meant to be constant, and a
-- Treasury bill can earn nothing after a month in which it earned little.
-- grain: code, id, date, message
-- kind: check
-- needs: returns, prices, exchange_rates

with zero_months as (
    select
        series.id,
        months.month_number,
        months.total_return,
        row_number() over in_order as row_order,
        count(*) over (partition by series.id) as steps,
        greatest(
            abs(coalesce(lag(months.total_return) over in_order, 0)),
            abs(coalesce(lead(months.total_return) over in_order, 0))
        ) > 0.0005 or summaries.typical_size > 0.004 as is_abrupt
    from {{ ref('series_summaries') }} as summaries
    inner join {{ ref('series') }} as series on summaries.id = series.id
    inner join {{ ref('local_months') if var('currency') else ref('return_months') }} as months
        on series.series_key = months.series_key
    where summaries.input_table = 'returns' and summaries.zeros >= 3
    window in_order as (partition by series.id order by months.month_number)
),

-- Series whose return comes from something other than their price.
earning as (
    select id from {{ ref('reinvestments') }}
    union
    select id from {{ ref('adjustment_faults') }}
    union
    select id from {{ ref('series_summaries') }}
    where input_table = 'returns'
),

stills as (
    select
        'returns' as input_table,
        id,
        row_order - 1 as opening_place,
        row_order as closing_place,
        row_order = 1 as is_first,
        row_order = steps as is_last,
        steps,
        {{ month_end('month_number') }} as first_date,
        {{ month_end('month_number') }} as last_date,
        3 as shortest_run,
        is_abrupt
    from zero_months
    where total_return = 0
    {% if 'prices' in var('given') or 'exchange_rates' in var('given') %}
    union all
    select
        moves.input_table,
        moves.id,
        {{ days('moves.first_date', 'moves.previous_date') }} as opening_place,
        {{ days('moves.first_date', 'moves.date') }} as closing_place,
        moves.previous_date = moves.first_date as is_first,
        moves.date = moves.last_date as is_last,
        moves.observations - 1 as steps,
        moves.previous_date as first_date,
        moves.date as last_date,
        case when moves.frequency = 'monthly' then 3 else 10 end as shortest_run,
        true as is_abrupt
    from {{ ref('level_moves') }} as moves
    left join earning on moves.id = earning.id
    where
        moves.move = 0
        and not (moves.is_steady and (earning.id is not null or moves.input_table <> 'prices'))
    {% endif %}
),

runs as (
    select
        input_table,
        id,
        min(first_date) as first_date,
        max(last_date) as last_date,
        count(*) as run_length,
        bool_or(is_first) as is_first,
        bool_or(is_last) as is_last,
        count(*) >= shortest_run and bool_or(is_abrupt) as is_long,
        steps,
        cast(count(*) over (partition by input_table, id) - 1 as double) as other_runs,
        steps - sum(count(*)) over (partition by input_table, id) as moving_steps
    from (
        select
            stills.*,
            -- The cumulative movement of the series is constant throughout an unchanged run.
            stills.closing_place - sum(stills.closing_place - stills.opening_place) over (
                partition by stills.input_table, stills.id order by stills.closing_place
            ) as run
        from stills
    ) as numbered
    group by input_table, id, run, steps, shortest_run
),

unlikely as (
    select runs.*
    from runs
    where
        runs.is_long
        and runs.run_length * ln(greatest(runs.other_runs / (runs.moving_steps + 1), 1e-9))
        < ln(0.05 / runs.steps)
)

select
    {{ issue('warning', 'prices', 'stale_prices', 'id', 'first_date') }},
    {{ say(
        '{} is unchanged up to {}, starting on {}, which counts as {} returns of zero. Remove '
        'prices that were only carried forward.',
        'id', 'last_date', 'first_date', 'run_length'
    ) }} || case
        when is_first and is_last then ' A money market fund needs its distributions.'
        else ''
    end as message
from unlikely
where input_table = 'prices'
union all
select
    {{ issue('warning', 'exchange_rates', 'stale_rates', day='first_date') }},
    {{ say(
        'The rate of {} is unchanged up to {}, starting on {} ({} rows), so converted returns '
        'have no currency effect in that period. Replace rates that were only carried forward. If '
        'the currency was pegged, add stale_rates to checks.accept in fundsql.toml.',
        'id', 'last_date', 'first_date', 'run_length'
    ) }} as message
from unlikely
where input_table = 'exchange_rates'
union all
select
    {{ issue('warning', 'returns', 'zero_returns', 'id', 'first_date') }},
    {{ say(
        '{} has {} returns of exactly zero from {} to {}, which count as real months. ',
        'id', 'run_length', 'first_date', 'last_date'
    ) }} || case
        when is_first and not is_last then 'If they are placeholders for the time before its launch'
        when is_last and not is_first then 'If they are placeholders for the time after it closed'
        else 'If they are placeholders for missing figures'
    end || ', leave them blank.' as message
from unlikely
where input_table = 'returns'
