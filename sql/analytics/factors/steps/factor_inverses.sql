-- The inverse of each regression's Gram matrix, by the sweep operator (Goodnight, 1979), which
-- takes one term at a time as its pivot. At that point the pivot is the part of the factor's sum of
-- squares that the earlier terms leave unexplained. If that part is under 1e-8 of the sum, the
-- factor is constant or collinear with the earlier terms, and there is no inverse.
-- grain: model_key, sample_key, as_of_month, months, slot, other_slot

{% set keys = 'model_key, sample_key, as_of_month, months' %}

with swept_0 as (
    select
        {{ keys }},
        slot,
        other_slot,
        factors,
        product,
        {{ blank('integer') }} as collinear_slot,
        product as cell
    from {{ ref('factor_products') }}
    where method = 'regression'
){% for k in range(var('regression_slots') + 1) %},

pivoted_{{ k }} as (
    select
        swept_{{ k }}.*,
        max(case
            when slot = {{ k }} and other_slot = {{ k }} and cell > 1e-8 * product then cell
        end) over (partition by {{ keys }}) as pivot_cell,
        max(case when other_slot = {{ k }} then cell end) over (partition by {{ keys }}, slot)
            as row_cell,
        max(case when slot = {{ k }} then cell end) over (partition by {{ keys }}, other_slot)
            as column_cell
    from swept_{{ k }}
),

swept_{{ k + 1 }} as (
    select
        {{ keys }},
        slot,
        other_slot,
        factors,
        product,
        coalesce(
            collinear_slot, case when factors >= {{ k }} and pivot_cell is null then {{ k }} end
        ) as collinear_slot,
        case
            when factors < {{ k }} then cell
            when slot = {{ k }} and other_slot = {{ k }} then 1 / pivot_cell
            when slot = {{ k }} then cell / pivot_cell
            when other_slot = {{ k }} then -cell / pivot_cell
            else cell - row_cell * column_cell / pivot_cell
        end as cell
    from pivoted_{{ k }}
){% endfor %}


select
    {{ keys }},
    slot,
    other_slot,
    collinear_slot,
    cell as inverse
from swept_{{ var('regression_slots') + 1 }}
