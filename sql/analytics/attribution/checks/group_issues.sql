-- Securities that a portfolio and its benchmark put in different groups, as files from two issuers
-- often do. Picking those securities then shows up as a weighting effect instead of selection.
-- grain: id
-- kind: check

with labelled as (
    select
        held.security_id,
        paths.description_key,
        paths.attributes_date,
        paths.path_{{ var('group_columns') | length }} as group_name,
        min(paths.leaf_key) over same_security <> max(paths.leaf_key) over same_security as is_split
    from {{ ref('security_groups') }} as paths
    inner join {{ ref('security_series') }} as held on paths.description_key = held.description_key
    window same_security as (partition by held.security_id, paths.attributes_date)
),

split_members as (
    select
        members.holding_period_key,
        labelled.security_id,
        min(labelled.group_name) as group_name,
        sum(abs(members.rescaled_weight)) as weight
    from {{ ref('security_weights') }} as members
    inner join {{ ref('holding_periods') }} as periods
        on members.holding_period_key = periods.holding_period_key
    inner join labelled
        on
            members.description_key = labelled.description_key
            and periods.attributes_date = labelled.attributes_date
    where labelled.is_split and members.rescaled_weight <> 0
    group by members.holding_period_key, labelled.security_id
),

differing as (
    select
        periods.portfolio_id,
        periods.period_key,
        own.security_id,
        own.weight,
        own.group_name,
        benchmark.group_name as benchmark_group,
        sum(own.weight) over (partition by periods.period_key) as all_weight
    from {{ ref('period_returns') }} as periods
    inner join split_members as own on periods.portfolio_period_key = own.holding_period_key
    inner join split_members as benchmark
        on
            periods.benchmark_period_key = benchmark.holding_period_key
            and own.security_id = benchmark.security_id
    where periods.excluded_reason is null and own.group_name <> benchmark.group_name
)

select
    {{ issue('warning', 'holdings', 'several_groups', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight is in securities that its benchmark puts in a different '
        'group, such as {}, which is in {} in the portfolio and in {} in the benchmark. Choosing '
        'those securities counts as a weighting effect, not as selection. Use the same group '
        'names in the portfolio and the benchmark.',
        'portfolio_id', percent('all_weight'), 'security_id', 'group_name', 'benchmark_group'
    ) }} as message
from differing
qualify row_number() over (
    partition by portfolio_id
    order by
        {{ to_places('all_weight', 9) }} desc, period_key asc,
        {{ to_places('weight', 9) }} desc, security_id asc
) = 1
