-- What the parts of each mix cost together, and the share of it that the figure covers.
-- grain: weights_key

select
    weights_key,
    {{ weighted_expense('weight', 'expense_ratio', 'is_cash') }} as expense_ratio,
    {{ coverage('weight', 'expense_ratio is not null or is_cash') }} as expense_coverage
from {{ ref('mix_leaves') }}
group by weights_key
