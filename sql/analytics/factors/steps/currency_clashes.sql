-- Each fund that is in a different currency from a series of a model, with the first such series.
-- Where the inputs state both currencies and nothing is converted, the fund is not fitted, since
-- exchange-rate movements would be mistaken for alpha. The fund is fitted, with a warning, where
-- the factor is only presumed to be in dollars, as Kenneth French's are, or where --currency leaves
-- the factor unconverted.
-- grain: model_key, fund_key
-- needs: currency, returns.currency, prices.currency, funds.currency, indexes.currency
-- columns: model_key integer, fund_key integer, model text, fund_id text, fund_currency text,
--     factor_id text, factor_currency text, is_fitted boolean

with factors as (
    select
        terms.model_key,
        terms.model,
        min(terms.factor_id) as factor_id,
        coalesce(stated.currency, case when french.id is not null then 'USD' end) as currency,
        stated.currency is null or {{ is_converting() }} as is_fitted
    from {{ ref('model_terms') }} as terms
    left join {{ ref('series_currencies') }} as stated on terms.factor_id = stated.id
    left join {{ ref('french_series') }} as french on terms.factor_id = french.id
    left join {{ ref('foreign_series') }} as converted on terms.factor_id = converted.id
    where converted.id is null
    group by 1, 2, 4, 5
)

select
    factors.model_key,
    funds.fund_key,
    factors.model,
    funds.fund_id,
    coalesce({{ run_currency() }}, stated.currency) as fund_currency,
    factors.factor_id,
    factors.currency as factor_currency,
    factors.is_fitted
from {{ ref('funds') }} as funds
left join {{ ref('series_currencies') }} as stated on funds.fund_id = stated.id
inner join factors on coalesce({{ run_currency() }}, stated.currency) <> factors.currency
qualify row_number() over (
    partition by factors.model_key, funds.fund_key order by factors.is_fitted, factors.factor_id
) = 1
