-- Each month at which a model is fitted, with the model's series that has the shortest continuous
-- history.
-- grain: model_key, as_of_month

select
    models.model_key,
    models.model,
    models.method,
    models.factors,
    calendar.month_number as as_of_month,
    terms.factor_id as shortest_factor_id,
    coalesce(calendar.month_number - unbroken.first_month + 1, 0) as factor_history
from {{ ref('model_spans') }} as models
inner join {{ ref('calendar') }} as calendar
    on calendar.month_number between models.first_month and models.last_month
inner join {{ ref('model_terms') }} as terms on models.model_key = terms.model_key
left join {{ ref('unbroken_histories') }} as unbroken
    on
        terms.series_key = unbroken.series_key
        and calendar.month_number between unbroken.first_month and unbroken.last_month
qualify row_number() over (
    partition by models.model_key, calendar.month_number
    order by unbroken.first_month desc nulls first, terms.slot asc
) = 1
