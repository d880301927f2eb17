-- The securities of each holding period. A security inside a held fund has its inferred weight
-- within the fund, times the fund's proportion. A fund whose holdings give no weights stays a
-- single line.
-- grain: holding_period_key, holder_key, direction, attributes_key, is_short, part
-- kind: view

with holders as (
    select
        holding_period_key,
        holding_period_key as holder_key,
        1 as direction,
        cast(1 as double) as weight,
        cast(1 as double) as rescaled_weight
    from {{ ref('holding_periods') }}
    union all
    select
        holding_period_key,
        held_period_key as holder_key,
        direction,
        weight,
        rescaled_weight
    from {{ ref('fund_proportions') }}
)

select
    holders.holding_period_key,
    holders.holder_key,
    holders.direction,
    lines.attributes_key,
    lines.part,
    lines.description_key,
    (holders.direction < 0) <> lines.is_short as is_short,
    holders.weight * lines.weight as weight,
    holders.rescaled_weight * lines.rescaled_weight as rescaled_weight,
    lines.security_return,
    lines.excluded_reason
from {{ ref('inferred_weights') }} as lines
inner join holders on lines.holding_period_key = holders.holder_key
left join {{ ref('rescaling_factors') }} as opened
    on lines.held_period_key = opened.holding_period_key
where opened.holding_period_key is null
