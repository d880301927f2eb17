-- Credit quality surveys whose weights by credit grade add up to under 90% or over 110%.
-- grain: id, date
-- kind: check
-- needs: bond_surveys

select
    {{ issue('warning', 'bond_surveys', 'credit_shares_incomplete', 'portfolio_id', 'date') }},
    {{ say(
        'The credit quality weights of {} on {} add up to {}, and its average credit quality is '
        'based only on those weights. Correct the weights, or give the rest as not_rated.',
        'portfolio_id', 'date', percent('credit_coverage')
    ) }} as message
from {{ ref('fixed_income_styles') }}
where credit_coverage not between 0.9 and 1.1
