-- Factor and style models whose series end before the rating month, and series that make a model's
-- figures hard to interpret. Kenneth French's files run a month or two behind, so a lag of up to
-- three months gets only a note.
-- grain: code, id, message
-- kind: check
-- after: model_errors

with inflated as (
    select
        terms.model,
        terms.factor_id,
        inverses.months,
        1 - 1 / (inverses.inverse * own.covariation) as explained
    from {{ ref('factor_inverses') }} as inverses
    inner join {{ ref('factor_products') }} as own
        on
            {{ same_window('inverses', 'own', 'sample_key') }}
            and inverses.slot = own.slot and inverses.other_slot = own.other_slot
    inner join {{ ref('model_terms') }} as terms
        on inverses.model_key = terms.model_key and inverses.slot = terms.slot
    -- A variance inflation factor of 100 makes a standard error ten times as large.
    where inverses.slot = inverses.other_slot and inverses.inverse * own.covariation > 100
    qualify row_number() over (
        partition by terms.model
        order by {{ to_places('ln(inverses.inverse * own.covariation)', 4) }} desc, terms.slot desc
    ) = 1
)

select
    case when months_behind > 3 then 'warning' else 'info' end as severity,
    'factor_models' as input_table,
    {{ blank('varchar') }} as id,
    {{ month_end('last_month') }} as date,
    'model_ends_early' as code,
    {{ say(
        'The series of {} end in {}, so the results of that model are as of that month, not {}.',
        'model', month_label('last_month'), month_label('last_month + months_behind')
    ) }} || case when months_behind > 3 then ' Add their later returns.' else '' end as message
from {{ ref('model_spans') }}
where months_behind > 0
union all
select
    {{ issue('warning', 'factor_models', 'factors_nearly_collinear') }},
    {{ say(
        'In the model {}, the other factors explain {} of the variance of {} over {} months, so '
        'the individual loadings are unreliable. Leave one of the factors out.',
        'model', percent('explained'), 'factor_id', 'months'
    ) }} as message
from inflated
union all
select
    {{ issue('warning', 'factor_models', 'excess_style_index') }},
    {{ say(
        'The style model {} includes {}, which is an excess or long-short return. Style weights '
        'are shares of a portfolio, so give total-return indexes.', 'model', 'min(factor_id)'
    ) }} as message
from {{ ref('model_terms') }}
where method = 'style' and basis = 'excess'
group by model
