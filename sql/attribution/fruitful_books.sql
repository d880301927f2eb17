-- The books that hold, at some depth, a stock that can be attributed. A held fund without one is an exception.
-- grain: book_key

with recursive links as (
    select distinct
        book_key,
        held_book_key
    from {{ ref('book_lines') }}
    where held_book_key is not null and excluded_reason is null
),

fruitful (book_key, depth) as (
    select distinct
        book_key,
        0 as depth
    from {{ ref('book_lines') }}
    where held_book_key is null and excluded_reason is null and source_weight <> 0
    union all
    select {{ merging() }}
        links.book_key,
        fruitful.depth + 1 as depth
    from fruitful
    inner join links on fruitful.book_key = links.held_book_key
    where fruitful.depth < {{ var('max_depth') }}
)

select distinct book_key from fruitful
