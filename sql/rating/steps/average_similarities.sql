-- For funds that have changed category: how alike their categories over each window are to the one
-- they are in (formulas 26 to 28). An unlisted pair is 0, except style-box neighbours: 0.5 side by
-- side, 0.25 corner to corner.
-- grain: fund_key, as_of_month

with listed_pairs as (
    select
        least(category_a, category_b) as category_a,
        greatest(category_a, category_b) as category_b,
        max(similarity) as similarity
    from {{ source('category_similarity') }}
    group by 1, 2
),

movers as (
    select fund_key
    from {{ ref('category_periods') }}
    group by fund_key
    having count(*) > 1
),

compared as (
    select
        fund_months.fund_key,
        fund_months.as_of_month,
        periods.from_month,
        least(periods.to_month, fund_months.as_of_month) as to_month,
        case
            when present.category = past.category then 1
            when listed_pairs.similarity is not null then listed_pairs.similarity
            when
                abs(present.box_row - past.box_row) > 1
                or abs(present.box_column - past.box_column) > 1
                then 0
            else coalesce(power(
                0.5,
                abs(present.box_row - past.box_row)
                + abs(present.box_column - past.box_column)
            ), 0)
        end as similarity
    from {{ ref('fund_rating_months') }} as fund_months
    inner join movers on fund_months.fund_key = movers.fund_key
    inner join {{ ref('category_periods') }} as periods
        on fund_months.fund_key = periods.fund_key and fund_months.as_of_month >= periods.from_month
    inner join {{ ref('category_names') }} as present
        on fund_months.category_key = present.category_key
    inner join {{ ref('category_names') }} as past on periods.category_key = past.category_key
    left join listed_pairs
        on
            least(present.category, past.category) = listed_pairs.category_a
            and greatest(present.category, past.category) = listed_pairs.category_b
)

select
    fund_key,
    {% for months in [36, 60, 120] %}
    sum(similarity * greatest(0, to_month - greatest(from_month - 1, as_of_month - {{ months }})))
    / {{ months }}
        as similarity_{{ months }},
    {% endfor %}
    as_of_month
from compared
group by fund_key, as_of_month
