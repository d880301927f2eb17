-- Filed returns that were not used.
-- grain: code, id, date, message
-- kind: input check

select
    {{ issue(
        'warning', 'returns', 'class_without_id', 'portfolio_id', month_end('month_number')
    ) }},
    {{ say(
        '{}: share class {} of {} has no classId, so its returns are left out. '
        'Give them in a returns table.',
        'place', 'class_number', 'classes'
    ) }} as message
from {{ ref('filed_classes') }}
where fund_id is null
union all
select
    {{ issue(
        'warning', 'returns', 'return_left_out', 'months.fund_id', month_end('months.month_number')
    ) }},
    {{ say(
        '{}: the return of {} for {} is {}, which is impossible, so it is left out. '
        'Give the true one in a returns table.',
        'filings.place', 'months.fund_id', month_label('months.month_number'),
        percent('months.total_return')
    ) }} as message
from {{ ref('filed_months') }} as months
inner join {{ ref('received_filings') }} as filings on months.filing_key = filings.filing_key
where months.place is null
union
select
    {{ issue(
        'warning', 'returns', 'return_replaced', 'used.fund_id', month_end('used.month_number')
    ) }},
    {{ say(
        '{} has two returns for {}. {} from the later filing, {}, replaces {}.',
        'used.fund_id', month_label('used.month_number'), percent('used.total_return'),
        'filings.place', percent('unused.total_return')
    ) }} as message
from {{ ref('filed_months') }} as unused
inner join {{ ref('filed_months') }} as used
    on unused.fund_id = used.fund_id and unused.month_number = used.month_number
inner join {{ ref('received_filings') }} as filings on used.filing_key = filings.filing_key
where unused.place > 1 and used.place = 1 and abs(used.total_return - unused.total_return) > 5e-5
