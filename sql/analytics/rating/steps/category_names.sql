-- Each category's name, and its square in the style box if the category is named for a square. The
-- rest of the name, such as Foreign, says which style box the square belongs to.
-- grain: category_key

with squares as (
    select
        sizes.box_row,
        styles.box_column,
        sizes.word || styles.word as spelling
    from (values ('large', 1), ('mid', 2), ('small', 3)) as sizes (word, box_row)
    cross join (values ('value', 1), ('blend', 2), ('growth', 3)) as styles (word, box_column)
),

named as (
    select distinct
        category_key,
        category,
        replace(replace(replace(replace(
            lower(category), ' ', ''
        ), '-', ''), '_', ''), 'cap', '') as spelling
    from {{ ref('category_periods') }}
    where category is not null
)

select
    named.category_key,
    named.category,
    squares.box_row,
    squares.box_column,
    named.spelling,
    replace(named.spelling, squares.spelling, '') as box_name
from named
left join squares on named.spelling like '%' || squares.spelling || '%'
qualify row_number() over (partition by named.category_key order by squares.spelling) = 1
