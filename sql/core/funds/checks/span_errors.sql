-- A --since month that is after the last rating month. The run would otherwise silently give no
-- figures.
-- grain: code
-- kind: check
-- needs: returns, prices
-- needs: since

select
    {{ issue('error', 'returns', 'since_after_as_of') }},
    {{ say(
        '--since {} is after {}, the latest month that the risk-free series and most funds cover. '
        'Give an earlier month, or also give a later --as-of.',
        month_label('first_month'), month_label('last_month')
    ) }} as message
from {{ ref('rating_span') }}
where first_month > last_month
