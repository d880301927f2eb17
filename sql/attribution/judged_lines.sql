-- The book lines, each either kept or an exception.
-- grain: book_key, profile_key, is_short, part
-- kind: view

select
    lines.*,
    lines.excluded_reason is null and (lines.held_book_key is null or fruitful.book_key is not null) as is_kept
from {{ ref('book_lines') }} as lines
left join {{ ref('fruitful_books') }} as fruitful on lines.held_book_key = fruitful.book_key
