-- The windows over which a model has no unique solution, each with the first of the model's series
-- that is collinear with the series before it.
-- grain: model_key, sample_key, as_of_month, months

with collinear as (
    select
        model_key,
        sample_key,
        as_of_month,
        months,
        collinear_slot as slot
    from {{ ref('factor_inverses') }}
    where slot = 0 and other_slot = 0 and collinear_slot is not null
    union all
    select
        model_key,
        sample_key,
        as_of_month,
        months,
        slot
    from {{ ref('collinear_indexes') }}
)

select
    collinear.*,
    case
        when terms.method = 'regression' and own.covariation <= 1e-8 * own.product
            then {{ say(
                '{} is constant over this window, so it is collinear '
                'with the intercept', 'terms.factor_id'
            ) }}
        else {{ say(
            '{} is collinear with the other series of the model over this window', 'terms.factor_id'
        ) }}
    end as reason
from collinear
inner join {{ ref('model_terms') }} as terms
    on collinear.model_key = terms.model_key and collinear.slot = terms.slot
inner join {{ ref('factor_products') }} as own
    on
        {{ same_window('collinear', 'own', 'sample_key') }}
        and collinear.slot = own.slot and collinear.slot = own.other_slot
