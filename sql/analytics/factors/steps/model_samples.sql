-- The samples of each model. A sample is a combination of a risk-free series to subtract and a last
-- month. The funds of one sample share every calculation that depends on the factors alone, and the
-- models of one sample share one scan of the funds' returns. Style analysis subtracts nothing, so
-- its risk-free series has the key -1.
-- grain: model_key, risk_free_key

with pairs as (
    select distinct
        models.model_key,
        models.months_behind,
        case models.method when 'regression' then periods.risk_free_key else -1 end as risk_free_key
    from {{ ref('model_spans') }} as models
    inner join {{ ref('category_periods') }} as periods
        on models.last_month >= periods.from_month and models.first_month <= periods.to_month
)

select
    pairs.*,
    cast(dense_rank() over (order by risk_free_key, months_behind) as integer) as sample_key
from pairs
