-- Each account's values and flows, converted to --currency if that is set, each at the exchange
-- rate on its own date.
-- grain: account_key, source_key, source_row
-- kind: view

{% set unit = 'coalesce(given.unit, accounts.unit)' %}

select
    accounts.account_key,
    accounts.opening_date,
    accounts.shares_months,
    given.date,
    {% if var('currency') %}
    given.value * {{ rate_of('rates', unit) }} as value,
    given.cash_flow * {{ rate_of('rates', unit) }} as cash_flow,
    {% else %}
    given.value,
    given.cash_flow,
    {% endif %}
    given.source_key,
    given.source_row
from {{ ref('account_rows') }} as given
inner join {{ ref('account_list') }} as accounts on given.account_id = accounts.account_id
{% if var('currency') %}
{{ join_rate(ref('conversion_rates'), 'rates', unit, 'given.date') }}
{% endif %}
