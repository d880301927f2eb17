-- Accounts that cannot be measured without guessing their id, series, currency, values or start.
-- grain: code, id, date
-- kind: input check

with doubled as (
    select
        accounts.account_id,
        days.date,
        min(given.value) as lowest,
        max(given.value) as highest,
        min({{ place('sources.name', 'given.source_row') }}) as place
    from {{ ref('account_days') }} as days
    inner join {{ ref('account_list') }} as accounts on days.account_key = accounts.account_key
    inner join {{ ref('account_rows') }} as given
        on accounts.account_id = given.account_id and days.date = given.date
    inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
    where days.has_several_values
    group by accounts.account_id, days.date
    -- Several values on one day are valid as running balances, if they lead from the balance before
    -- the day's flows to the balance after them.
    having
        abs(
            case
                when sum(given.cash_flow) < 0
                    then min(given.value) - max(given.value - given.cash_flow)
                else max(given.value) - min(given.value - given.cash_flow)
            end - sum(given.cash_flow)
        ) > 0.01
        or sum(given.cash_flow) = 0
),

taken as (
    select id from {{ ref('part_series') }}
)

select
    {{ issue('error', 'accounts', 'conflicting_values', 'account_id', 'date') }},
    {{ say(
        '{}: {} has the values {} and {} on {}. Keep the end-of-day value, or give each account '
        'its own account_id.',
        'place', 'account_id', money('lowest'), money('highest'), 'date'
    ) }} as message
from doubled
union all
select
    {{ issue('error', 'accounts', 'account_id_taken', 'account_id') }},
    {{ say(
        'The account {} has the same id as a series or a mix. Give the account another id. If its '
        "values are that fund's net assets, rename the id column to series_id.", 'account_id'
    ) }} as message
from {{ ref('account_list') }}
where series_id is null and account_id in (select taken.id from taken)
union all
select
    {{ issue('error', 'accounts', 'several_series', 'account_id') }},
    {{ say(
        '{} has both {} and {} as its series_id. An account earns the returns of only one series. '
        'To hold several series or to switch between them, give a mix as its series_id.',
        'account_id', 'series_id', 'other_series_id'
    ) }} as message
from {{ ref('account_list') }}
where other_series_id is not null
union all
select
    {{ issue('error', 'accounts', 'currency_unclear', 'account_id') }},
    {{ say('{} has rows in both {} and {}. ', 'account_id', 'unit', 'other_unit') }}
    || '{{ 'Give each row its currency.' if var('currency') else 'Add --currency.' }}' as message
from {{ ref('account_list') }}
where
    other_unit is not null
    {% if var('currency') %}
    and account_id in (
        select given.account_id from {{ ref('account_rows') }} as given
        where given.unit is null
    )
    {% endif %}
{% if var('currency') %}
union all
select
    {{ issue('error', 'accounts', 'missing_account_rate', 'accounts.account_id', 'days.date') }},
    {{ say(
        '{} cannot be converted to {}, as there is no exchange rate for {} or the ten days before '
        '({} such days in all). Add the missing rates to exchange_rates.',
        'accounts.account_id', run_currency(), 'days.date',
        'count(*) over (partition by accounts.account_id)'
    ) }} as message
from {{ ref('account_rows') }} as days
inner join {{ ref('account_list') }} as accounts on days.account_id = accounts.account_id
{{ join_rate(ref('conversion_rates'), 'rates', 'coalesce(days.unit, accounts.unit)', 'days.date') }}
where {{ rate_of('rates', 'coalesce(days.unit, accounts.unit)') }} is null
qualify row_number() over (partition by accounts.account_id order by days.date) = 1
{% endif %}
union all
select
    {{ issue('error', 'accounts', 'opens_with_withdrawal', 'accounts.account_id', 'days.date') }},
    {{ say(
        '{} begins on {} with a withdrawal of {}. Money paid in is positive here, which is the '
        "opposite of XIRR in a spreadsheet. Reverse the signs, or give the account's value before "
        'that day.',
        'accounts.account_id', 'days.date', money('-days.cash_flow')
    ) }} as message
from {{ ref('account_list') }} as accounts
inner join {{ ref('account_days') }} as days
    on accounts.account_key = days.account_key and accounts.opening_date = days.date
where days.cash_flow < 0 and days.value = days.cash_flow
