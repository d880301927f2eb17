-- Account rows that may be mistakes or are not used, and accounts that are assumed to have no cash
-- flows or to be in the reporting currency.
-- grain: code, id, date
-- kind: check

with repeated as (
    select
        account_id,
        date,
        cash_flow,
        count(*) as copies
    from {{ ref('account_rows') }}
    where cash_flow <> 0
    group by account_id, date, cash_flow
    -- If the running balance changes between them, both flows are real.
    having count(*) > 1 and count(distinct value) < count(*)
    qualify row_number() over (partition by account_id order by date, cash_flow) = 1
),

-- A row whose id differs in case or punctuation would take its flow to another account.
alike as (
    select
        min(account_id) as one,
        max(account_id) as other
    from {{ ref('account_list') }}
    group by regexp_replace(lower(account_id), '[ .,_-]', '', 'g')
    having count(*) > 1
)

select
    {{ issue('warning', 'accounts', 'repeated_flow', 'account_id', 'date') }},
    {{ say(
        '{} has a flow of {} on {} in {} rows, which are added up. If the rows come from '
        'overlapping statements, keep only one row.',
        'account_id', money('cash_flow'), 'date', 'copies'
    ) }} as message
from repeated
union all
select
    {{ issue('warning', 'accounts', 'account_spelling', 'accounts.account_id') }},
    {{ say(
        '{} and {} differ only in case or punctuation, and count as two accounts. If they are the '
        'same account, use one spelling.', 'alike.one', 'alike.other'
    ) }} as message
from alike
inner join {{ ref('account_list') }} as accounts on accounts.account_id in (alike.one, alike.other)
union all
select
    {{ issue('warning', 'accounts', 'future_date', 'account_id', 'last_value_date') }},
    {{ say(
        '{} has a value on {}, which is in the future. Check the year.',
        'account_id', 'last_value_date'
    ) }} as message
from {{ ref('account_list') }}
where {{ month_of('last_value_date') }} > {{ month_of('current_date') }}
union all
select
    {{ issue('warning', 'accounts', 'flows_after_last_value', 'account_id', 'last_flow_date') }},
    case
        when last_value_date is null then {{ say(
            '{} has flows but no value. Add its value, or a series_id that names the series whose '
            'returns it earns.',
            'account_id'
        ) }}
        else {{ say(
            '{} has flows up to {}, but its returns end at its last value, on {}. '
            'Add a later value.',
            'account_id', 'last_flow_date', 'last_value_date'
        ) }}
    end as message
from {{ ref('account_list') }}
where kind = 'statement' and last_flow_date > coalesce(last_value_date, {{ dawn() }})
union all
select
    {{ issue('info', 'accounts', 'no_flows', 'account_id') }},
    {{ say('{} has no cash flows, so every change in its value counts '
        'as a return.', 'account_id') }}
        as message
from {{ ref('account_list') }}
where kind = 'statement' and last_flow_date is null
union all
select
    {{ issue('warning', 'accounts', 'series_not_used', 'account_id') }},
    {{ say(
        '{} has both values and cash flows, so its returns are calculated from them, and its '
        'series_id, {}, is not used. To compare the account with that series, give the series as '
        "the account's benchmark_id in portfolios.", 'account_id', 'series_id'
    ) }} as message
from {{ ref('account_list') }}
where kind = 'statement' and series_id is not null
union all
select
    {{ issue('info', 'accounts', 'no_month_ends', 'id') }},
    {{ say(
        '{} has no month with a value at both its start and its end, so it has no monthly returns '
        'or statistics. Its returns are in account_returns.', 'id'
    ) }} as message
from {{ ref('account_series') }}
where series_key not in (select months.series_key from {{ ref('account_months') }} as months)
{% if var('currency') %}
union all
select
    {{ issue('warning', 'accounts', 'account_currency_assumed', 'min(accounts.account_id)') }},
    {{ say(
        '{} account(s) have no stated currency, such as {}, and are assumed to be in {}. If they '
        'are not, add a currency column.', 'count(*)', 'min(accounts.account_id)', run_currency()
    ) }} as message
from {{ ref('account_list') }} as accounts
where accounts.unit is null
having count(*) > 0
{% endif %}
