-- Expense ratios that look like percent, and fees that nothing pays. Neither stops a run, as most
-- results do not rest on them.
-- grain: code, id, message
-- kind: input check
-- needs: funds, portfolios

select
    {{ issue('warning', 'funds', 'expense_unit') }},
    {{ say(
        '{}, column expense_ratio: its values would be {} to {} a year{}. If they are percent, '
        'write them with a % sign, or put (%) in the header.',
        'name', percent('lowest'), percent('highest'),
        "case when is_unusable then ', so they are not used' else '' end"
    ) }} as message
from {{ ref('expense_units') }}
where is_unusable or is_doubtful
union all
select
    {{ issue('info', 'portfolios', 'fee_unused', 'portfolio_id') }},
    {{ say('{} is no mix, so its fee is not taken off any return.', 'portfolio_id') }} as message
from {{ ref('portfolios') }}
where
    fee <> 0
    {% if var('has_mixes') %}
    and portfolio_id not in (select mixes.mix_id from {{ ref('mixes') }} as mixes)
    {% endif %}
