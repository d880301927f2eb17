-- The combined expense ratio of each mix's parts, and the share of the mix that has an expense
-- ratio.
-- grain: weights_key

select
    weights_key,
    {{ weighted_expense('weight', 'expense_ratio', 'is_cash') }} as expense_ratio,
    {{ coverage('weight', 'expense_ratio is not null or is_cash') }} as expense_coverage
from {{ ref('mix_leaves') }}
group by weights_key
