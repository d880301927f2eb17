-- Factor and style models whose series are in a different currency from some funds, or from each
-- other. A model that is in the currency of some funds, and gives the other funds no figures, gets
-- only a note.
-- grain: code, id, message
-- kind: check
-- needs: currency, returns.currency, prices.currency, funds.currency, indexes.currency

with clashes as (
    select
        clashes.*,
        count(*) over (partition by clashes.model_key) as funds_of_model
    from {{ ref('currency_clashes') }} as clashes
)

select
    {{ issue('warning', 'factor_models', 'factor_currency_differs', 'subject_id') }},
    {{ say(
        '{} in {}, but {} of the model {} is in {}, so exchange-rate movements distort the '
        'loadings and alpha. Give factors in {}, or measure the funds with --currency {}.',
        "coalesce(subject_id || ' is', 'The funds are')", 'fund_currency', 'factor_id', 'model',
        'factor_currency', 'fund_currency', 'factor_currency'
    ) }} as message
from (
    select distinct
        case when not {{ is_converting() }} then fund_id end as subject_id,
        fund_currency,
        factor_id,
        model,
        factor_currency
    from clashes
    where is_fitted
) as fitted
union all
select
    case
        when max(funds_of_model) < (select count(*) from {{ ref('funds') }}) then 'info'
        else 'warning'
    end as severity,
    'factor_models' as input_table,
    {{ blank('varchar') }} as id,
    {{ blank('date') }} as date,
    'factor_currency_differs' as code,
    {{ say(
        '{} of the model {} is in {}, so {} fund(s) in another currency, such as {}, have no '
        'results for this model. To include them, add --currency {}.',
        'factor_id', 'model', 'factor_currency', 'count(*)', 'min(fund_id)', 'factor_currency'
    ) }} as message
from clashes
where not is_fitted
group by model, factor_id, factor_currency
union all
select
    {{ issue('warning', 'factor_models', 'factor_currency_differs') }},
    {{ say(
        'The {} model {} has series in both {} and {}. Give all its series in one currency, or '
        'add --currency.',
        'terms.method', 'terms.model', 'min(stated.currency)', 'max(stated.currency)'
    ) }} as message
from {{ ref('model_terms') }} as terms
inner join {{ ref('series_currencies') }} as stated on terms.factor_id = stated.id
where not {{ is_converting() }}
group by terms.model, terms.method
having min(stated.currency) <> max(stated.currency)
