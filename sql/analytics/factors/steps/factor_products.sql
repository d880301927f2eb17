-- The Gram matrix X'X of each window: the sum of the products of each pair of terms. A factor's
-- product with the constant is the factor's own sum. Months are shifted forward by the number of
-- months by which the model's factors end early, so that every model's windows end at the rating
-- months, and are shifted back after summing.
-- grain: model_key, sample_key, as_of_month, months, slot, other_slot

with monthly as (
    select
        one.model_key,
        one.sample_key,
        one.months_behind,
        one.slot,
        other.slot as other_slot,
        one.month_number + one.months_behind as month_number,
        one.figure * other.figure as product,
        one.figure as total,
        other.figure as other_total
    from {{ ref('factor_months') }} as one
    inner join {{ ref('factor_months') }} as other
        on
            one.model_key = other.model_key and one.sample_key = other.sample_key
            and one.month_number = other.month_number
),

sums as (
    {{ trailing_sums(
        'monthly', ['model_key', 'sample_key', 'months_behind', 'slot', 'other_slot'],
        ['product', 'total', 'other_total'], var('mpt.windows'), ref('rating_span'),
    ) }}
)

select
    sums.model_key,
    sums.sample_key,
    models.as_of_month,
    sums.months,
    sums.slot,
    sums.other_slot,
    models.method,
    models.factors,
    sums.product,
    sums.total / sums.months as mean,
    sums.product - sums.total * sums.other_total / sums.months as covariation
from sums
inner join {{ ref('model_months') }} as models
    on
        sums.model_key = models.model_key
        and sums.as_of_month - sums.months_behind = models.as_of_month
where models.factor_history >= sums.months and sums.months > models.factors
