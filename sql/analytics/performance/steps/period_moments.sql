-- The moments (means, variations and covariation) behind each series' statistics, over the whole
-- months in the period. The column names match fund_moments in the MPT family, so that both models
-- use the same formulas.
-- grain: id
-- kind: query

select
    cast(count(*) as double) as months,
    max(total_return) as best_month,
    min(total_return) as worst_month,
    {{ variation_of('total_return') }} as return_variation,
    avg(excess) as fund_mean,
    {{ variation_of('excess') }} as fund_variation,
    sqrt(avg(case when excess >= 0 then 0 else excess * excess end)) as downside_deviation,
    avg(index_excess) as index_mean,
    {{ variation_of('index_excess') }} as index_variation,
    {{ covariation_of('excess', 'index_excess') }} as covariation,
    avg(active) as active_mean,
    {{ variation_of('active') }} as active_variation,
    -- A difference this small is rounding noise, not outperformance.
    cast(count(*) filter (where active > 1e-12) as double) / nullif(count(active), 0)
        as batting_average,
    {% for side, sign in [('up', '>'), ('down', '<')] %}
    sum(log_growth) filter (where index_return {{ sign }} 0) as {{ side }}_log,
    sum({{ log_or_ruin('index_return') }}) filter (where index_return {{ sign }} 0)
        as index_{{ side }}_log,
    count(*) filter (where index_return {{ sign }} 0) as {{ side }}_months,
    {% endfor %}
    id
from {{ ref('period_months') }}
group by id
