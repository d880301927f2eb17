-- Whether two groups of holdings that share a ticker or a name can be one security, and how good
-- the evidence is. A group is the lines whose codes and names are certainly those of one security
-- (see grouped_labels). This is where the rules of matching are.
-- grain: group_id, other_group_id

with ambiguous as (
    select distinct
        group_id,
        other_group_id
    from {{ ref('label_pairs') }}
    where
        same_given_id
        or (not coalesce(codes_differ, false) and (not like_names or markets_differ or has_own_ids))
),

lists as (
    select distinct
        grouped.group_id,
        lines.portfolio_id,
        lines.date,
        lines.security_id,
        lines.source_key
    from {{ ref('labelled_lines') }} as lines
    inner join {{ ref('grouped_labels') }} as grouped on lines.label_key = grouped.label_key
    where grouped.group_id in (select ambiguous.group_id from ambiguous)
),

held_together as (
    select
        ambiguous.group_id,
        ambiguous.other_group_id,
        bool_or(one.security_id = other.security_id) as is_under_one_id
    from ambiguous
    inner join lists as one on ambiguous.group_id = one.group_id
    inner join lists as other
        on
            ambiguous.other_group_id = other.group_id
            and one.portfolio_id = other.portfolio_id and one.date = other.date
    group by ambiguous.group_id, ambiguous.other_group_id
),

-- A table has one scheme of ids, so two ids in it that are no ISINs or CUSIPs are two securities.
sourced as (
    select distinct
        group_id,
        source_key
    from lists
    where group_id like 'id %'
),

given_together as (
    select distinct
        ambiguous.group_id,
        ambiguous.other_group_id
    from ambiguous
    inner join sourced as one on ambiguous.group_id = one.group_id
    inner join sourced as other
        on ambiguous.other_group_id = other.group_id and one.source_key = other.source_key
),

placed as (
    select
        pairs.*,
        coalesce(held_together.is_under_one_id, false) and pairs.same_given_id
        and not pairs.is_with_row as is_one_id_in_a_list,
        held_together.group_id is not null or (one.is_listed and other.is_listed) as is_in_one_list,
        given_together.group_id is not null as is_in_one_table
    from {{ ref('label_pairs') }} as pairs
    inner join {{ ref('label_groups') }} as one on pairs.group_id = one.group_id
    inner join {{ ref('label_groups') }} as other on pairs.other_group_id = other.group_id
    left join held_together
        on
            pairs.group_id = held_together.group_id
            and pairs.other_group_id = held_together.other_group_id
    left join given_together
        on
            pairs.group_id = given_together.group_id
            and pairs.other_group_id = given_together.other_group_id
),

judged as (
    select
        placed.*,
        case
            when is_one_id_in_a_list then false
            when codes_differ or kinds_differ or terms_differ or legal_forms_differ then true
            when is_by_name then has_own_ids and (is_in_one_list or is_in_one_table)
            -- Each publisher numbers its unlisted holdings in its own way.
            when not like_names
                then
                    coalesce(markets_differ or likely_markets_differ, false)
                    or is_in_one_list or has_publishers_ids
            -- One company's listings in two countries, as BHP's were, are two lines of a list.
            when like_names
                then coalesce(markets_differ and not same_name, false) and is_in_one_list
            -- Without names, the user's own id or row counts for more than a country.
            else coalesce(markets_differ, false) and not same_given_id and not is_with_row
        end as differs
    from placed
),

-- Once a ticker is known to serve two companies, no lines with different names match by it.
contested as (
    select
        judged.*,
        differs or (
            not coalesce(like_names, true) and not is_one_id_in_a_list
            and bool_or(differs and not coalesce(like_names, true)) over (partition by link)
        ) as is_refused
    from judged
)

select
    group_id,
    other_group_id,
    bool_or(not is_refused and coalesce(like_names, false)) or not bool_or(is_refused) as is_match,
    bool_and(is_by_name) as is_by_name,
    max(
        {% for test in [
            'same_ticker', 'like_names', 'same_name', 'not is_by_name', 'is_one_id_in_a_list'
        ] %}
        {{ '+ ' if not loop.first }}case when {{ test }} then {{ 2 ** loop.index0 }} else 0 end
        {% endfor %}
    ) as evidence
from contested
group by group_id, other_group_id
