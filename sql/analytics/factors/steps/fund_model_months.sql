-- For each fund and each month at which a model is fitted: the fund's sample (see model_samples),
-- and for how many consecutive months the fund and its risk-free series have had returns.
-- grain: model_key, fund_key, as_of_month

select
    models.model_key,
    periods.fund_key,
    models.as_of_month,
    periods.series_key,
    samples.sample_key,
    samples.risk_free_key,
    {% if var('currency') %}
    gap.reason as missing_rate,
    {% endif %}
    coalesce(models.as_of_month - fund.first_month + 1, 0) as history,
    coalesce(models.as_of_month - risk_free.first_month + 1, 0) as risk_free_history
from {{ ref('category_periods') }} as periods
inner join {{ ref('model_months') }} as models
    on models.as_of_month between periods.from_month and periods.to_month
inner join {{ ref('model_samples') }} as samples
    on
        models.model_key = samples.model_key
        and samples.risk_free_key
        = case models.method when 'regression' then periods.risk_free_key else -1 end
left join {{ ref('unbroken_histories') }} as fund
    on
        periods.series_key = fund.series_key
        and models.as_of_month between fund.first_month and fund.last_month
left join {{ ref('unbroken_histories') }} as risk_free
    on
        samples.risk_free_key = risk_free.series_key
        and models.as_of_month between risk_free.first_month and risk_free.last_month
{% if var('currency') %}
{{ join_missing_rate(
    ref('missing_rates'), 'gap', 'periods.series_key', 'models.as_of_month', 'fund.first_month'
) }}
{% endif %}
