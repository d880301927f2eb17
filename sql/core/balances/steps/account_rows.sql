-- The rows of the accounts table that have a value or a flow, each with one signed flow. Income
-- that is negative was paid out of the account, and so is a flow.
-- grain: account_id, source_key, source_row
-- kind: view

{% set separate = deposit_less_withdrawal('given') %}

with signed as (
    select
        given.account_id,
        given.date,
        given.value,
        case
            -- A sheet may show the net flow beside the two that it comes from.
            when {{ separate }} <> 0 and abs(given.cash_flow - {{ separate }}) < 0.005 then 0
            when types.meaning = 'withdrawal' and not types.is_signed
                then -coalesce(given.cash_flow, 0)
            else coalesce(given.cash_flow, 0)
        end + {{ separate }} as amount,
        types.meaning,
        given.series_id,
        {{ currency_unit('given.currency') }} as unit,
        given.source_key,
        given.source_row
    from {{ source('accounts') }} as given
    left join {{ ref('flow_types') }} as types
        on given.source_key = types.source_key and {{ flow_words('given') }} = types.flow_type
    where given.account_id is not null and given.date is not null
),

external_flows as (
    select
        account_id,
        date,
        value,
        case meaning
            when 'internal' then 0
            when 'income' then least(amount, 0)
            else amount
        end as cash_flow,
        series_id,
        unit,
        source_key,
        source_row
    from signed
)

select * from external_flows
where value is not null or cash_flow <> 0
