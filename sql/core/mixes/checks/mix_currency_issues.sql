-- Mixes whose parts or amounts are in several currencies. A column headed just "currency" may give
-- the currency that each part trades in, and not the currency of its amount, so converting by that
-- column raises a warning.
-- grain: code, id
-- kind: check

with amounts as (
    select
        mix_id,
        min(unit) as one,
        max(unit) as other,
        count(rate) = count(*) as is_converted,
        max(rate_date) as rate_date,
        min(source_key) as source_key
    from {{ ref('amount_rates') }}
    group by mix_id
),

headed as (
    select
        amounts.*,
        {{ header_of('value_currency') }} as header
    from amounts
    inner join {{ source('sources') }} as sources on amounts.source_key = sources.source_key
)

select
    {{ issue('warning', 'mixes', 'part_currencies_differ', 'mix_id') }},
    {{ say(
        '{} has parts in both {} and {}, whose returns are combined without conversion. Add '
        '--currency.',
        'mix_id', 'currency', 'other_currency'
    ) }} as message
from {{ ref('mix_currencies') }}
where other_currency is not null and not {{ is_converting() }}
union all
select
    {{ issue('warning', 'mixes', 'mixed_value_currencies', 'mix_id') }},
    {{ say(
        '{} has amounts in both {} and {}, which are added without conversion, so its weights are '
        'wrong. '
        ~ ('Give' if var('currency') else 'Add --currency, and give')
        ~ ' exchange rates for its dates.', 'mix_id', 'one', 'other'
    ) }} as message
from headed
where not is_converted
union all
select
    case when lower(header) like '%value%' then 'info' else 'warning' end as severity,
    'mixes' as input_table,
    mix_id as id,
    rate_date as date,
    'amounts_converted' as code,
    {{ say(
        '{} has amounts in both {} and {}, which are converted{}.',
        'mix_id', 'one', 'other', "coalesce(', the latest on ' || cast(rate_date as varchar), '')"
    ) }} || case
        when lower(header) like '%value%' then ''
        else {{ say(
            " If the column '{}' is the currency of each amount, rename it to value_currency. If "
            'the amounts are all in one currency already, remove the column.', 'header'
        ) }}
    end as message
from headed
where is_converted
