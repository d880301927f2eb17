-- Each fund's moments with the index that fits it best. Where one index is every fund's own, and
-- the only candidate, they are known already.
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
