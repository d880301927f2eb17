-- Expense ratios that look like percent. They do not stop a run, as most results do not use them.
-- grain: code, id, message
-- kind: input check
-- needs: funds.expense_ratio

select
    {{ issue('warning', 'funds', 'expense_unit') }},
    {{ say(
        '{}, column expense_ratio: its values would be {} to {} a year{}. If they are '
        'percentages, write them with a % sign, or put (%) in the header.',
        'name', percent('lowest'), percent('highest'),
        "case when is_unusable then ', so they are not used' else '' end"
    ) }} as message
from {{ ref('expense_units') }}
where is_unusable or is_doubtful
