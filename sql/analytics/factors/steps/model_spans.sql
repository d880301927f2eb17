-- The months at which each model is fitted. Factors are published later than funds' returns, so the
-- last fit is at the latest month, up to the rating month, in which all of the model's series have
-- a return.
-- grain: model_key
-- columns: model_key integer, model text, method text, factors integer, first_month integer,
--     last_month integer, months_behind integer

with models as (
    select
        model_key,
        model,
        method,
        cast(count(*) as integer) as factors
    from {{ ref('model_terms') }}
    group by model_key, model, method
),

covered as (
    select
        terms.model_key,
        months.month_number,
        count(*) as factors
    from {{ ref('model_terms') }} as terms
    inner join {{ ref('market_months') }} as months on terms.series_key = months.series_key
    inner join {{ ref('rating_span') }} as span on months.month_number <= span.last_month
    group by terms.model_key, months.month_number
),

latest as (
    select
        covered.model_key,
        max(covered.month_number) as month_number
    from covered
    inner join models on covered.model_key = models.model_key and covered.factors = models.factors
    group by covered.model_key
)

select
    models.*,
    least(span.first_month, coalesce(latest.month_number, span.last_month)) as first_month,
    coalesce(latest.month_number, span.last_month) as last_month,
    coalesce(span.last_month - latest.month_number, 0) as months_behind
from models
cross join {{ ref('rating_span') }} as span
left join latest on models.model_key = latest.model_key
