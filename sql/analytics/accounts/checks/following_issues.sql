-- Accounts that earn the returns of a series (their series_id), and that run out of money, have
-- rows outside those returns, lack month-end values or are in another currency.
-- grain: code, id
-- kind: check

with unused as (
    select
        links.account_id,
        links.kind,
        links.series_id,
        links.opening_month,
        links.last_month,
        coalesce(accounts.last_flow_date, accounts.last_value_date) as last_flow_date,
        accounts.opening_date,
        accounts.last_value_date
    from {{ ref('account_links') }} as links
    inner join {{ ref('account_list') }} as accounts on links.account_key = accounts.account_key
    where links.series_key is not null and accounts.opening_date is not null
),

ends as (
    select
        series_key,
        max(last_month) as last_month
    from {{ ref('unbroken_histories') }}
    group by series_key
)

select
    {{ issue('warning', 'accounts', 'account_runs_out', 'links.account_id', 'min(days.date)') }},
    {{ say(
        '{} runs out of money on {}. Withdrawals totaling {} could not be paid, and are left out.',
        'links.account_id', 'min(days.date)', money('sum(days.cash_flow - days.planned_flow)')
    ) }} as message
from {{ ref('plan_days') }} as days
inner join {{ ref('account_links') }} as links on days.account_key = links.account_key
where days.cash_flow - days.planned_flow > 0.005
group by links.account_id
union all
select
    {{ issue('warning', 'accounts', 'returns_do_not_cover', 'account_id') }},
    case
        when last_month is null then {{ say(
            '{} opens on {}, and {} has no returns for that time, so the account has no balances. '
            'Add those returns, or start the account later.',
            'account_id', 'opening_date', 'series_id'
        ) }}
        else {{ say(
            '{} is measured only between {} and {}, where the returns of {} are continuous. The '
            "account's rows outside those dates are not used.",
            'account_id', month_end('opening_month'), month_end('last_month'), 'series_id'
        ) }}
    end as message
from unused
where
    last_month is null
    or {{ month_of('opening_date') }} < opening_month
    or least({{ month_of('greatest(last_flow_date, last_value_date)') }}, {{ last_month_asked() }})
    > last_month
union all
select
    {{ issue('warning', 'accounts', 'plan_ends_at_gap', 'links.account_id') }},
    {{ say(
        '{} ends on {}, because {} has no return for the next month. Add the missing return.',
        'links.account_id', month_end('links.last_month'), 'links.series_id'
    ) }} as message
from {{ ref('account_links') }} as links
inner join ends on links.series_key = ends.series_key
where links.kind = 'plan' and links.last_month < least(ends.last_month, {{ last_month_asked() }})
union all
select
    {{ issue('warning', 'accounts', 'no_month_end_values', 'unused.account_id') }},
    {{ say(
        '{} earns the returns of {}, so its cash flows are calculated from its month-end values, '
        'but it has fewer than two such values. Date each value on the last trading day of its '
        'month.',
        'unused.account_id', 'unused.series_id'
    ) }} as message
from unused
inner join {{ ref('account_links') }} as links on unused.account_id = links.account_id
inner join {{ ref('account_periods') }} as periods on links.account_key = periods.account_key
where
    unused.kind = 'net assets' and unused.last_month is not null
    and periods.period = 'inception' and periods.start_date is null
{% if not var('currency') %}
{% set currency = 'coalesce(stated.currency, series.parts_currency, known.currency)' %}
union all
select
    {{ issue('warning', 'accounts', 'account_currencies_differ', 'links.account_id') }},
    {% set their_currency %}min({{ currency }}){% endset %}
    {{ say(
        '{} is in {}, but {} is in {}, and the returns of that series are used without '
        'conversion. Add --currency.',
        'links.account_id', 'min(accounts.unit)', 'min(series.id)', their_currency
    ) }} as message
from {{ ref('account_links') }} as links
inner join {{ ref('account_list') }} as accounts on links.account_key = accounts.account_key
cross join {{ listed([1, 2], 'side') }} as sides
inner join {{ ref('series') }} as series
    on case when sides.side = 1 then links.series_id else links.benchmark_id end = series.id
left join {{ ref('series_currencies') }} as stated on series.id = stated.id
left join {{ ref('known_series') }} as known on series.id = known.id and known.is_certain
where {{ main_currency('accounts.unit') }} <> {{ currency }}
group by links.account_id
{% endif %}
