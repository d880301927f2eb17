-- Series that look like percent, which are refused unless the user has stated their unit, and
-- returns that look like annual rates.
-- grain: input_table, code, id
-- kind: input check
-- needs: returns, rates

with judged as (
    select * from {{ ref('series_scales') }}
)

select
    {{ issue('error', 'judged.input_table', 'looks_like_percent', 'judged.id') }},
    {{ say(
        '{}: {} looks like percent: its values run from {} to {}, but they are read as fractions '
        '(0.05 means 5%). '
        ~ unit_remedy(),
        'judged.source_name', 'judged.id', 'judged.lowest', 'judged.highest'
    ) }}
    || case
        when judged.input_table = 'returns' and judged.lowest > 0.5
            then
                ' If they are prices or growth factors, they are not returns: '
                || 'give prices as prices=FILE.'
        else ''
    end
        as message
from judged
where judged.looks_like_percent and not judged.unit_stated and not judged.is_rate_a_day
union all
select
    {{ issue('error', 'returns', 'annual_rate_as_return', 'judged.id') }},
    {{ say(
        '{}: the risk-free series {} averages {} a day, which is over 100% a year. If it is an '
        'annual rate, put it in the rates table, not in returns. If it is in percent, give its '
        'unit as percent.',
        'judged.source_name', 'judged.id', percent('judged.mean')
    ) }} as message
from judged
where judged.is_rate_a_day
union all
select
    {{ issue('warning', 'returns', 'annual_rate_as_return', 'judged.id') }},
    {{ say(
        '{} averages {} a month with little risk. If it is an annual rate, '
        'put it in the rates table, not in returns.', 'judged.id', percent('judged.mean')
    ) }} as message
from judged
where
    judged.input_table = 'returns' and not judged.looks_like_percent and not judged.is_daily
    and not judged.is_risk_free
    and judged.mean > 0.012 and judged.observations >= 12 and judged.lowest >= 0
    and judged.id not in (select accruing.id from {{ ref('accrual_series') }} as accruing)
