-- Each series that the user names in a factor or style model, in the factor_models table or with a
-- flag. A ticker stands for its fund.
-- grain: model, method, factor_id, named_in
-- needs: factor_models, typed_terms
-- columns: model text, method text, factor_id text, named_in text, basis text, other_basis text,
--     has_method boolean, place integer

with given as (
    select
        model,
        method,
        factor_id,
        basis,
        'factor_models' as named_in,
        source_row as place
    from {{ source('factor_models') }}
    where model is not null and factor_id is not null
    {% for method, flag, term in var('typed_terms') %}
    union all
    select
        {{ literal(term.model) }} as model,
        {{ literal(method) }} as method,
        {{ literal(term.factor_id) }} as factor_id,
        cast({{ literal(term.basis) }} as varchar) as basis,
        {{ literal(flag) }} as named_in,
        {{ loop.index }} as place
    {% endfor %}
)

select
    given.model,
    coalesce(given.method, 'regression') as method,
    coalesce(tickers.fund_id, given.factor_id) as factor_id,
    given.named_in,
    min(given.basis) as basis,
    max(given.basis) as other_basis,
    count(given.method) > 0 as has_method,
    min(given.place) as place
from given
left join {{ ref('fund_tickers') }} as tickers on upper(given.factor_id) = tickers.ticker
group by 1, 2, 3, 4
