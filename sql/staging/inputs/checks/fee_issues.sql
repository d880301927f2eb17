-- Expense ratios in the SEC's prospectus data sets that cannot be used.
-- grain: code, message
-- kind: check
-- needs: sec_fees

select
    {{ issue('warning', 'funds', 'fee_left_out') }},
    {{ say(
        '{} prospectus(es) give an expense ratio that is negative, 20% or more, or over ten '
        'times the gross ratio, for example for {}. Any earlier ratio is kept. To correct a share '
        'class, give its expense_ratio in funds.',
        'count(*)', 'min(class_id)'
    ) }} as message
from {{ ref('prospectus_fees') }}
where not is_plausible
having count(*) > 0
union all
select
    {{ issue('warning', 'funds', 'fee_left_out') }},
    {{ say(
        '{} expense ratio(s) in the prospectuses cannot be read, and are left out. For example, '
        '{}.',
        'count(*)', 'min(fault)'
    ) }} as message
from {{ source('sec_fees') }}
where fault is not null
having count(*) > 0
