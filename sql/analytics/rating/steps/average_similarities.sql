-- For funds that have changed category: the average similarity between the fund's categories over
-- each window and its current category (formulas 26 to 28). An unknown similarity counts as 0.
-- grain: fund_key, as_of_month
-- needs: category_history, assigns_categories
-- columns: fund_key integer, similarity_36 number, similarity_60 number, similarity_120 number,
--     as_of_month integer

select
    fund_key,
    {% for months in [36, 60, 120] %}
    sum(
        coalesce(similarity, 0)
        * greatest(0, to_month - greatest(from_month - 1, as_of_month - {{ months }}))
    ) / {{ months }} as similarity_{{ months }},
    {% endfor %}
    as_of_month
from {{ ref('past_categories') }}
group by fund_key, as_of_month
