-- Account values and cash flows that give a suspect return: a jump in value, a large flow between
-- valuations, a negative value, and an account that is empty for a time.
-- grain: code, id, date
-- kind: check

with jumps as (
    select moves.*
    from {{ ref('interval_moves') }} as moves
    left join {{ ref('reversed_flows') }} as reversed
        on moves.account_key = reversed.account_key and moves.end_date = reversed.end_date
    where
        reversed.account_key is null
        -- Markets fall faster than they rise, so a fall must be larger to raise a warning.
        and (
            moves.gain > moves.size * (exp(4 * moves.deviation) - 1)
            or moves.gain < moves.size * (exp(-6 * moves.deviation) - 1)
        )
),

-- For a flow of over 10% of the account, the usual standards require a valuation on that day.
unvalued as (
    select
        flows.account_key,
        flows.date,
        flows.cash_flow,
        count(*) over (partition by flows.account_key) as flows
    from {{ ref('weighted_flows') }} as flows
    inner join {{ ref('account_intervals') }} as intervals
        on flows.account_key = intervals.account_key and flows.end_date = intervals.end_date
    where
        flows.date < flows.end_date and not (flows.is_funding or flows.is_emptying)
        and abs(flows.cash_flow)
        > 0.1 * coalesce(nullif(intervals.opening_value, 0), intervals.base)
    qualify row_number() over (partition by flows.account_key order by flows.date) = 1
),

idle as (
    select
        account_key,
        min(start_date) as first_date,
        cast(sum({{ days('start_date', 'end_date') }}) as integer) as empty_days
    from {{ ref('account_intervals') }}
    where is_empty
    group by account_key
),

found as (
    select
        account_key,
        'unrecorded_flow' as code,
        end_date as date,
        {{ say(
            ' goes from {} on {} to {} on {}, and {} of that change is not explained by cash '
            'flows, so it counts as a gain or loss. If it was money paid in or taken out, add the '
            'flow.', money('opening_value'),
            'start_date', money('closing_value'), 'end_date', money('abs(gain)')
        ) }} as words
    from jumps
    union all
    select
        account_key,
        'unvalued_flow' as code,
        date,
        {{ say(
            ' has {} flow(s) of over 10% of the account on days with no account value, such as {} '
            'on {}. Its time-weighted return is an estimate. Add the value at the end of each '
            'such day.',
            'flows', money('cash_flow'), 'date'
        ) }} as words
    from unvalued
    union all
    select
        account_key,
        'no_time_weighted_return' as code,
        min(end_date) as date,
        {{ say(
            ' has no time-weighted return from {} to {}, as it had no money invested or lost more '
            'than it had. Check those values, and the flows between them.',
            'min(start_date)', 'min(end_date)'
        ) }} as words
    from {{ ref('account_intervals') }}
    where total_return is null
    group by account_key
    union all
    select
        emptied.account_key,
        'account_funded_again' as code,
        min(emptied.end_date) as date,
        {{ say(
            ' is empty on {} and is funded again later. Its time-weighted return links the '
            'periods in which it held money. If a 0 means a missing value, leave that cell blank.',
            'min(emptied.end_date)'
        ) }} as words
    from {{ ref('account_intervals') }} as emptied
    where
        emptied.closing_value = 0 and not emptied.is_empty
        and exists (
            select 1 from {{ ref('account_intervals') }} as later
            where
                later.account_key = emptied.account_key and later.end_date > emptied.end_date
                and not later.is_empty
        )
    group by emptied.account_key
    union all
    select
        account_key,
        'account_empty' as code,
        first_date as date,
        {{ say(
            ' is empty for {} days in all, from {}. Those days count toward the length of a '
            'period, so its annualized time-weighted return is closer to 0 than the rate earned '
            'while it was invested.',
            'empty_days', 'first_date'
        ) }} as words
    from idle
    where empty_days > 31
    union all
    select
        account_key,
        'negative_value' as code,
        min(date) as date,
        {{ say(' has a negative value on {}. Check its sign.', 'min(date)') }} as words
    from {{ ref('account_days') }}
    where value < 0
    group by account_key
)

select
    cast('warning' as varchar) as severity,
    cast('accounts' as varchar) as input_table,
    accounts.account_id as id,
    found.date,
    found.code,
    accounts.account_id || found.words as message
from found
inner join {{ ref('account_list') }} as accounts on found.account_key = accounts.account_key
