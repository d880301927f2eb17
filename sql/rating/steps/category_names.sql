-- Each category's name, and its square in the style box if it is named for one.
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
        category
    from {{ ref('category_periods') }}
    where category is not null
)

select
    named.category_key,
    named.category,
    squares.box_row,
    squares.box_column
from named
left join squares
    on
        replace(replace(replace(replace(
            lower(named.category), ' ', ''
        ), '-', ''), '_', ''), 'cap', '') = squares.spelling
