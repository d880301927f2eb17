-- For funds that have changed category: each period spent in a category up to each rating month,
-- and that category's similarity to the present one. The user's category_similarity table takes
-- precedence, then the pairs in the paper. Two squares of one style box have a similarity of 0.5 if
-- adjacent, 0.25 if diagonal, and otherwise 0. The similarity of any other pair is unknown.
-- grain: fund_key, as_of_month, from_month
-- kind: view
-- needs: category_history, assigns_categories
-- columns: fund_key integer, as_of_month integer, from_month integer, to_month integer,
--     present_category text, past_category text, similarity number

with listed_pairs as (
    select
        least(category_a, category_b) as category_a,
        greatest(category_a, category_b) as category_b,
        max(similarity) as similarity
    from {{ source('category_similarity') }}
    group by 1, 2
),

-- The paper's other two pairs are squares of the style box.
printed_pairs (spelling_a, spelling_b, similarity) as (
    values
    ('largegrowth', 'moderateallocation', 0.25),
    ('specialtycommunications', 'specialtytechnology', 0.25)
),

movers as (
    select fund_key
    from {{ ref('category_periods') }}
    group by fund_key
    having count(*) > 1
)

select
    fund_months.fund_key,
    fund_months.as_of_month,
    periods.from_month,
    least(periods.to_month, fund_months.as_of_month) as to_month,
    present.category as present_category,
    past.category as past_category,
    case
        when present.category = past.category then 1
        when listed_pairs.similarity is not null then listed_pairs.similarity
        when printed_pairs.similarity is not null then cast(printed_pairs.similarity as double)
        when present.box_name = past.box_name
            then case
                when abs(present.box_row - past.box_row) > 1 then 0
                when abs(present.box_column - past.box_column) > 1 then 0
                else power(
                    0.5,
                    abs(present.box_row - past.box_row) + abs(present.box_column - past.box_column)
                )
            end
    end as similarity
from {{ ref('fund_rating_months') }} as fund_months
inner join movers on fund_months.fund_key = movers.fund_key
inner join {{ ref('category_periods') }} as periods
    on fund_months.fund_key = periods.fund_key and fund_months.as_of_month >= periods.from_month
inner join {{ ref('category_names') }} as present on fund_months.category_key = present.category_key
inner join {{ ref('category_names') }} as past on periods.category_key = past.category_key
left join listed_pairs
    on
        least(present.category, past.category) = listed_pairs.category_a
        and greatest(present.category, past.category) = listed_pairs.category_b
left join printed_pairs
    on
        least(present.spelling, past.spelling) = printed_pairs.spelling_a
        and greatest(present.spelling, past.spelling) = printed_pairs.spelling_b
