-- The securities of each book. Those inside held funds are weighted within their fund, then by its proportion.
-- grain: book_key, holder_key, direction, profile_key, is_short, part
-- kind: view

select
    book_key,
    book_key as holder_key,
    1 as direction,
    profile_key,
    part,
    identity_key,
    is_short,
    weight,
    rescaled_weight,
    security_return,
    excluded_reason
from {{ ref('book_leaves') }}
union all
select
    shares.book_key,
    leaves.book_key as holder_key,
    shares.direction,
    leaves.profile_key,
    leaves.part,
    leaves.identity_key,
    (shares.direction < 0) <> leaves.is_short as is_short,
    shares.weight * leaves.weight as weight,
    shares.rescaled_weight * leaves.rescaled_weight as rescaled_weight,
    leaves.security_return,
    leaves.excluded_reason
from {{ ref('book_shares') }} as shares
inner join {{ ref('book_leaves') }} as leaves on shares.held_book_key = leaves.book_key
