-- Every window of every fund and model, with the data that the window lacks, if any. A regression
-- needs a month for each factor, one for the constant and one to measure the error. Style analysis
-- needs more months than indexes.
-- grain: model_key, fund_key, as_of_month, months
-- kind: view

{% set missing_month %}models.as_of_month - models.factor_history{% endset %}

select
    models.model_key,
    models.model,
    models.method,
    models.factors,
    fund_months.fund_key,
    fund_months.sample_key,
    models.as_of_month,
    windows.months,
    coalesce(
        case
            when models.method = 'regression' and windows.months < models.factors + 2
                then {{ say(
                    'too few months: {} factor(s) need a window of at least {}',
                    'models.factors', 'models.factors + 2'
                ) }}
            when windows.months <= models.factors
                then {{ say(
                    'too few months: {} indexes need a window of at least {}',
                    'models.factors', 'models.factors + 1'
                ) }}
        end,
        case
            when not clashes.is_fitted
                then {{ say(
                    'another currency: it is in {}, and {} is in {}',
                    'clashes.fund_currency', 'clashes.factor_id', 'clashes.factor_currency'
                ) }}
        end,
        {{ lacks_returns('fund_months', 'windows.months') }},
        case
            when models.method = 'style' then null
            when fund_months.risk_free_key < 0 then 'no risk-free rate: add --risk-free'
            else {{ lacks_risk_free('fund_months', 'windows.months') }}
        end,
        case
            when models.factor_history < windows.months
                then {{ say(
                    '{} has no return for {}', 'models.shortest_factor_id',
                    month_label(missing_month)
                ) }}
        end
    ) as lack
from {{ ref('fund_model_months') }} as fund_months
inner join {{ ref('model_months') }} as models
    on fund_months.model_key = models.model_key and fund_months.as_of_month = models.as_of_month
left join {{ ref('currency_clashes') }} as clashes
    on fund_months.model_key = clashes.model_key and fund_months.fund_key = clashes.fund_key
cross join {{ listed(var('mpt.windows'), 'months') }} as windows
