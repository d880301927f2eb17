-- Factor and style models that cannot be fitted without a guess, or that have too many series.
-- grain: code, id, message
-- kind: check

select
    {{ issue('error', 'factor_models', 'factor_basis_unknown', 'factor_id') }},
    {{ say(
        'Nothing shows whether the factor {} is a total return or an excess return, and the wrong '
        'choice misstates alpha by the risk-free rate. Write {}:total for an index or a fund, or '
        '{}:excess for a long-short or excess return. In a factor_models table, fill in the basis '
        'column instead.',
        'factor_id', 'factor_id', 'factor_id'
    ) }} as message
from {{ ref('model_terms') }}
where method = 'regression' and basis is null
group by factor_id
union all
select
    {{ issue('error', 'factor_models', 'factor_basis_conflict', 'factor_id') }},
    {{ say(
        'The basis of {} is given both as excess return and as total return. Give it the same '
        'basis in every model.',
        'factor_id'
    ) }} as message
from {{ ref('stated_terms') }}
group by factor_id
having min(basis) <> max(other_basis)
union all
select
    {{ issue('error', 'factor_models', 'model_given_twice', 'model') }},
    {{ say(
        'The model {} is given both with {} and in factor_models. Rename one, or leave it out.',
        'model', 'min(named_in)'
    ) }} as message
from {{ ref('stated_terms') }}
group by model, method
having min(named_in) <> max(named_in)
union all
select
    {{ issue('error', 'factor_models', 'model_method_unclear', 'model') }},
    {{ say(
        'In factor_models, some rows of {} have the method style and some have none. '
        'Give the method on every row.', 'model'
    ) }} as message
from {{ ref('stated_terms') }}
where named_in = 'factor_models'
group by model
having bool_or(method = 'style') and not bool_and(has_method)
{% for method, most in var('most_terms').items() %}
union all
select
    {{ issue('error', 'factor_models', 'model_too_large', 'model') }},
    {{ say(
        'The {} model {} has {} series, but the limit is {}. Leave some series out.',
        'method', 'model', 'count(*)', most
    ) }} as message
from {{ ref('model_terms') }}
where method = '{{ method }}'
group by model, method
having count(*) > {{ most }}
{% endfor %}
union all
select distinct
    {{ issue('error', 'factor_models', 'excess_factor_converted', 'terms.factor_id') }},
    {{ say(
        '{} is listed as a fund, which --currency converts, but it is also an excess-return '
        'factor, which is never converted. Remove it from the funds table, or give the factor '
        'another id.', 'terms.factor_id'
    ) }} as message
from {{ ref('model_terms') }} as terms
inner join {{ ref('foreign_series') }} as converted on terms.series_key = converted.series_key
where terms.basis = 'excess'
