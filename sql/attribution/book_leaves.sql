-- The lines that are not looked through: securities, and funds whose holdings give no weights.
-- grain: book_key, profile_key, is_short, part
-- kind: view

select lines.*
from {{ ref('book_weights') }} as lines
left join {{ ref('book_scales') }} as held on lines.held_book_key = held.book_key
where held.book_key is null
