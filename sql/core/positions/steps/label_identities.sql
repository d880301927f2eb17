-- The security that each label (see security_labels) identifies: the last group in the label's
-- chain of joined groups.
-- grain: label_key

with recursive chains (group_id, joined_id) as (
    select
        group_id,
        joined_id
    from {{ ref('joined_groups') }}
    union all
    select
        chains.group_id,
        onward.joined_id
    from chains
    inner join {{ ref('joined_groups') }} as onward on chains.joined_id = onward.group_id
),

ends as (
    select
        chains.group_id,
        chains.joined_id
    from chains
    left join {{ ref('joined_groups') }} as onward on chains.joined_id = onward.group_id
    where onward.group_id is null
),

identified as (
    select
        own.*,
        strongest.first_label_key as identity_key
    from {{ ref('label_groups') }} as own
    left join ends on own.group_id = ends.group_id
    inner join {{ ref('label_groups') }} as strongest
        on coalesce(ends.joined_id, own.group_id) = strongest.group_id
),

identities as (
    select
        identity_key,
        count(coalesce(isin, cusip)) > 0 as has_number,
        bool_or(has_ticker_or_id) as has_ticker,
        bool_or(has_name) as has_name
    from identified
    group by identity_key
)

select
    grouped.label_key,
    grouped.group_id,
    identities.*
from {{ ref('grouped_labels') }} as grouped
inner join identified on grouped.group_id = identified.group_id
inner join identities on identified.identity_key = identities.identity_key
