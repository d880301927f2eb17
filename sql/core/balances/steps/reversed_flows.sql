-- Flows that seem to have the wrong sign. With the sign as given, the account's value moves far
-- more than usual. With the opposite sign, the value moves no more than usual.
-- grain: account_key, end_date

select
    moves.account_key,
    moves.end_date,
    flows.date,
    flows.cash_flow,
    moves.opening_value,
    moves.closing_value
from {{ ref('interval_moves') }} as moves
inner join {{ ref('weighted_flows') }} as flows
    on moves.account_key = flows.account_key and moves.end_date = flows.end_date
where
    abs(moves.gain) > 3 * moves.deviation * moves.size
    and abs(moves.gain + 2 * flows.cash_flow)
    < least(abs(moves.gain) / 3, 3 * moves.deviation * moves.size)
qualify
    row_number() over (
        partition by moves.account_key, moves.end_date
        order by abs(moves.gain + 2 * flows.cash_flow), flows.date
    ) = 1
