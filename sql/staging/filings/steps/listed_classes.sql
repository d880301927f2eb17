-- The SEC's lists of share classes, merged. For each fact, the most recent list that has it takes
-- precedence, so a ticker that has passed to another class leaves its former class.
-- grain: class_id

with latest as (
    select
        class_id,
        {% for column in ['series_id', 'ticker', 'class_name'] %}
        first_value({{ column }}) over (
            partition by class_id order by {{ column }} is null, list_rank desc, {{ column }} asc
        ) as {{ column }},
        {% endfor %}
        case when ticker is not null then list_rank end as ticker_rank
    from {{ source('sec_classes') }}
    where class_id is not null
),

merged as (
    select
        class_id,
        series_id,
        upper(ticker) as ticker,
        class_name,
        max(ticker_rank) as ticker_rank
    from latest
    group by class_id, series_id, ticker, class_name
)

select
    class_id,
    series_id,
    class_name,
    case when ticker_rank = max(ticker_rank) over (partition by ticker) then ticker end as ticker
from merged
