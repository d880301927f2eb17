-- The series of every model, in order. Where the user gives no regression model, Kenneth French's
-- series give the models FF3 and, if its factors are present, FF5.
-- grain: model, method, factor_id

with french_models (model, factors, place, factor_id) as (
    values
    ('FF3', 3, 1, 'Mkt-RF'), ('FF3', 3, 2, 'SMB'), ('FF3', 3, 3, 'HML'),
    ('FF5', 5, 1, 'Mkt-RF'), ('FF5', 5, 2, 'SMB'), ('FF5', 5, 3, 'HML'),
    ('FF5', 5, 4, 'RMW'), ('FF5', 5, 5, 'CMA')
),

defaults as (
    select
        french_models.model,
        coalesce(own_size.id, french.id) as factor_id,
        french_models.place,
        count(*) over (partition by french_models.model) = french_models.factors as is_complete
    from french_models
    inner join {{ ref('french_series') }} as french on french_models.factor_id = french.id
    left join {{ ref('french_series') }} as own_size
        on french_models.model = 'FF5' and french.id = 'SMB' and own_size.id = 'SMB5'
    where
        not exists (
            select 1 from {{ ref('stated_terms') }} as stated
            where stated.method = 'regression'
        )
)

select
    model,
    method,
    factor_id,
    min(basis) as stated_basis,
    min(place) as place
from {{ ref('stated_terms') }}
group by model, method, factor_id
union all
select
    model,
    'regression' as method,
    factor_id,
    {{ blank('varchar') }} as stated_basis,
    place
from defaults
where is_complete
