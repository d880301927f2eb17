-- Each fund's moments (means, variations and covariation) with its best-fit index. Where one index
-- is every fund's benchmark and also the only candidate, these moments are already known.
-- grain: fund_key, as_of_month, months

select
    fund_key,
    as_of_month,
    months,
    index_key,
    fund_mean,
    index_mean,
    fund_variation,
    index_variation,
    covariation
{% if var('has_one_index') %}
from {{ ref('fund_moments') }}
where fund_variation > 0 and index_variation > 0
{% else %}
from {{ ref('candidate_contests') }}
{% endif %}
