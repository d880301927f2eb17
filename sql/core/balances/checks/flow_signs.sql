-- Withdrawals that may be written without a minus sign, and amounts that are not cash flows. A
-- column named cash_flow is signed by definition, so a suspect sign there is only a warning.
-- grain: code, id, date, message
-- kind: input check
-- needs: accounts.cash_flow, accounts.deposit, accounts.withdrawal

with types as (
    select
        types.*,
        sources.name as source_name,
        {{ header_of('cash_flow') }} as header,
        not types.is_signed and not {{ literal(var('accounts.signed')) }} as may_lack_signs,
        bool_or(types.meaning = 'withdrawal') over (partition by types.source_key)
            as names_withdrawals
    from {{ ref('flow_types') }} as types
    inner join {{ source('sources') }} as sources on types.source_key = sources.source_key
),

unsigned as (
    select distinct
        source_key,
        source_name,
        header
    from types
    where may_lack_signs and names_withdrawals is not true and lower(header) <> 'cash_flow'
),

reversed as (
    select
        flows.*,
        accounts.account_id,
        unsigned.source_name,
        unsigned.header,
        unsigned.source_key is not null and flows.cash_flow > 0 as may_lack_sign,
        {{ say(
            'the value of {} goes from {} to {} across a flow of {} on {}', 'accounts.account_id',
            money('flows.opening_value'), money('flows.closing_value'), money('flows.cash_flow'),
            'flows.date'
        ) }} as evidence
    from {{ ref('reversed_flows') }} as flows
    inner join {{ ref('account_list') }} as accounts on flows.account_key = accounts.account_key
    left join unsigned on accounts.source_key = unsigned.source_key
)

select
    {{ issue('error', 'accounts', 'unsigned_withdrawals', 'account_id', 'date') }},
    {{ say(
        '{}, column {}: no amount is negative, but {}. If that flow is a withdrawal, give every '
        'withdrawal a minus sign, or put withdrawals in a column headed Withdrawal. If all the '
        'amounts are deposits, add --set accounts.signed=true.', 'source_name', 'header', 'evidence'
    ) }} as message
from reversed
where may_lack_sign
qualify row_number() over (partition by source_name order by account_id, date) = 1
union all
select
    {{ issue('warning', 'accounts', 'flow_sign', 'account_id', 'date') }},
    {{ say(
        'A flow may have the wrong sign: {}. Money paid in is positive, and money taken out is '
        'negative.', 'evidence'
    ) }} as message
from reversed
where not may_lack_sign
union all
select
    {{ issue('error', 'accounts', 'unsigned_withdrawals') }},
    {{ say(
        "{}: withdrawals have no sign here, and '{}' does not say which way the money went. Write "
        'Deposit or Withdrawal. If the money was paid in, add --set accounts.signed=true.',
        place('source_name', 'source_row'), 'flow_type'
    ) }} as message
from types
where may_lack_signs and names_withdrawals and meaning is null
union all
select
    {{ issue('warning', 'accounts', 'not_a_flow') }},
    {{ say(
        "{}: {} row(s) such as '{}' are treated as internal to the account, not as cash flows. If "
        'that money came in or went out, write Deposit or Withdrawal.',
        'source_name',
        "cast(sum(case meaning when 'income' then credits else flows end) as integer)",
        'min(flow_type)'
    ) }} as message
from types
where meaning = 'internal' or (meaning = 'income' and credits > 0)
group by source_name, meaning
union all
select
    {{ issue('error', 'accounts', 'unsigned_withdrawals') }},
    {{ say(
        '{}, column {}: some withdrawals have a minus sign and some have none. Give them all the '
        'same sign, and enter money that came back '
        'as a deposit.', 'sources.name', header_of('withdrawal')
    ) }} as message
from {{ source('accounts') }} as given
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where given.withdrawal <> 0
group by sources.name, sources.headers
having min(given.withdrawal) < 0 and max(given.withdrawal) > 0
