-- Style weights w minimize w'Aw - 2 w'c. This model gives the matrix A. Where the objective is the
-- variance of the return difference, A holds the indexes' covariations (sums of products of
-- deviations from the mean). Where the objective is the sum of squares, A holds their plain sums of
-- products.
-- grain: model_key, sample_key, as_of_month, months, slot, other_slot
-- kind: view

select
    model_key,
    sample_key,
    as_of_month,
    months,
    slot,
    other_slot,
    {{ 'covariation' if var('factors.style_objective') == 'variance' else 'product' }} as cell
from {{ ref('factor_products') }}
where method = 'style' and slot > 0 and other_slot > 0
