-- Securities that were matched by name alone, and securities that were kept separate although they
-- look alike, or merged although they look different.
-- grain: code, id
-- kind: check
-- needs: holdings

with by_name as (
    select
        joined.group_id,
        min(labels.name) as name
    from {{ ref('joined_groups') }} as joined
    inner join {{ ref('grouped_labels') }} as grouped on joined.group_id = grouped.group_id
    inner join {{ ref('security_labels') }} as labels on grouped.label_key = labels.label_key
    where joined.is_by_name
    group by joined.group_id
    -- Names that differ only in case or punctuation are in one group from the start.
    union all
    select
        grouped.group_id,
        min(labels.name) as name
    from {{ ref('grouped_labels') }} as grouped
    inner join {{ ref('security_labels') }} as labels on grouped.label_key = labels.label_key
    where labels.security_id = labels.name and not labels.has_given_id and labels.only_in = ''
    group by grouped.group_id
    having min(labels.name) <> max(labels.name)
),

-- Other portfolios that have these bonds would seem to have nothing in common with this one.
uncoded_bonds as (
    select
        labels.only_in as portfolio_id,
        count(*) as bonds
    from {{ ref('security_labels') }} as labels
    where
        labels.asset_class in ('bond', 'convertible')
        and labels.only_in in (
            select pairs.portfolio_id from {{ ref('compared_snapshots') }} as pairs
        )
    group by labels.only_in
)

select
    {{ issue('info', 'holdings', 'matched_by_name') }},
    {{ say(
        'Securities without a ticker were matched by name in {} case(s), such as {}. Give ISINs '
        'or tickers if a name could refer to two securities.',
        'count(distinct group_id)', 'min(name)'
    ) }} as message
from by_name
having count(*) > 0
union all
select
    {{ issue('warning', 'holdings', 'uncoded_bonds', 'portfolio_id') }},
    {{ say(
        '{} has {} bond(s) identified only by name. They cannot be matched with the bonds of '
        'another portfolio, so overlaps may be understated. Give each an ISIN, a CUSIP, or its '
        'coupon and maturity_date.',
        'portfolio_id', 'bonds'
    ) }} as message
from uncoded_bonds
union all
select
    {{ issue('info', 'holdings', 'not_the_fund', 'namesakes.portfolio_id') }},
    {{ say(
        'The line {} has the ticker or id of the fund {}, but is not looked through: {}. If the '
        "line is that fund, give the fund's id as the line's underlying_id.",
        "min(coalesce(descriptions.name, descriptions.security_id))", 'namesakes.portfolio_id',
        'min(namesakes.reason)'
    ) }} as message
from {{ ref('fund_namesakes') }} as namesakes
inner join {{ ref('security_descriptions') }} as descriptions
    on namesakes.description_key = descriptions.description_key
group by namesakes.portfolio_id
union all
select
    {{ issue('warning', 'holdings', 'id_with_several_isins', 'security_id') }},
    {{ say(
        'The id {} has the ISINs {} and {}, and counts as one security. If they are two '
        'securities, give each an id of its own.', 'security_id', 'min(isin)', 'max(isin)'
    ) }} as message
from {{ ref('label_evidence') }}
where has_own_id and not is_listed
group by security_id
having min(isin) <> max(isin)
