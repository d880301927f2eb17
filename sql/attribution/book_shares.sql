-- Each held fund's proportion in a portfolio or benchmark, at any depth, inferred to the weights date.
-- grain: book_key, held_book_key, direction

with recursive edges as (
    select
        0 as scope_key,
        lines.book_key as parent_key,
        lines.held_book_key as child_key,
        books.is_principal as is_root,
        'security' as instrument,
        case when lines.is_short then -1 else 1 end as direction,
        lines.weight,
        lines.rescaled_weight
    from {{ ref('book_weights') }} as lines
    inner join {{ ref('books') }} as books on lines.book_key = books.book_key
    where lines.held_book_key in (select held.book_key from {{ ref('book_scales') }} as held)
),

walk (scope_key, root_key, node_key, depth, instrument, direction, weight, rescaled_weight) as (
    {{ walk('edges', ['weight', 'rescaled_weight']) }}
)

select
    root_key as book_key,
    node_key as held_book_key,
    direction,
    sum(weight) as weight,
    sum(rescaled_weight) as rescaled_weight
from walk
group by root_key, node_key, direction
