-- The sums over each window that depend on the index alone, and so serve every fund that is measured against it.
-- grain: yardstick_key, as_of_month, months

with monthly as (
    select
        yardstick_key,
        month_number,
        index_excess,
        {% for direction, test in [('up', 'index_return > 0'), ('down', 'index_return < 0')] %}
        case when {{ test }} then 1 else 0 end as {{ direction }}_months,
        case when {{ test }} then {{ log_or_ruin('index_return') }} else 0 end as {{ direction }}_log,
        {% endfor %}
        index_excess * index_excess as index_square
    from {{ ref('yardstick_months') }}
)

{{ trailing_sums(
    'monthly',
    ['yardstick_key'],
    ['index_excess', 'index_square', 'up_months', 'up_log', 'down_months', 'down_log'],
    var('mpt.windows'),
    ref('rating_span'),
) }}
