-- The group of labels that each group is merged into: its best match among the groups with more
-- identifying information. Each group joins only one other, so a line with little information
-- cannot tie two securities together. Where a group matches two groups that are known to differ,
-- the better evidence decides, and in a tie the group joins neither.
-- grain: group_id

with matches as (
    select * from {{ ref('group_matches') }}
    where is_match
),

outweighed as (
    select
        weaker.group_id,
        weaker.other_group_id
    from matches as weaker
    inner join matches as rival
        on
            weaker.group_id = rival.group_id and weaker.other_group_id <> rival.other_group_id
            and weaker.evidence <= rival.evidence
    inner join {{ ref('label_groups') }} as one on weaker.other_group_id = one.group_id
    inner join {{ ref('label_groups') }} as other on rival.other_group_id = other.group_id
    left join {{ ref('group_matches') }} as compared
        on one.group_id = compared.group_id and other.group_id = compared.other_group_id
    where coalesce(
        not compared.is_match, one.isin <> other.isin, one.cusip <> other.cusip,
        one.has_ticker and other.has_ticker
    )
),

dropped as (
    select
        group_id,
        other_group_id
    from outweighed
    union
    select
        other_group_id as group_id,
        group_id as other_group_id
    from outweighed
)

select
    matches.group_id,
    matches.other_group_id as joined_id,
    matches.is_by_name
from matches
inner join {{ ref('label_groups') }} as one on matches.group_id = one.group_id
inner join {{ ref('label_groups') }} as other on matches.other_group_id = other.group_id
left join dropped
    on matches.group_id = dropped.group_id and matches.other_group_id = dropped.other_group_id
where
    dropped.group_id is null
    and (
        other.strength > one.strength
        or (other.strength = one.strength and other.group_id < one.group_id)
    )
qualify
    row_number() over (
        partition by matches.group_id
        order by matches.evidence desc, other.strength desc, other.group_id asc
    ) = 1
