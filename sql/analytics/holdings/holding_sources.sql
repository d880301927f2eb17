-- How much of each security a portfolio holds through each of its directly held funds. The rows for
-- one security add up to that security's net weight in holding_weights.
-- grain: portfolio_id, date, security_id, through_id
-- kind: result view
-- show: portfolio_id, weight, name, through_id, date, security_id
-- order: portfolio_id, date desc, abs(exposure) desc, security_id, through_id

with owned as (
    select
        snapshot_key,
        {{ blank('varchar') }} as through_id,
        attributes_key,
        held_portfolio_id,
        instrument,
        weight
    from {{ ref('reported_positions') }}
    where weight is not null
    union all
    select
        paths.snapshot_key,
        paths.through_id,
        held.attributes_key,
        held.held_portfolio_id,
        held.instrument,
        paths.weight * held.weight as weight
    from {{ ref('look_through_paths') }} as paths
    inner join {{ ref('reported_positions') }} as held
        on paths.held_snapshot_key = held.snapshot_key
),

added as (
    select
        snapshots.portfolio_id,
        snapshots.date,
        coalesce(combined.security_id, securities.security_id, '(unlisted)') as security_id,
        coalesce(owned.through_id, snapshots.portfolio_id) as through_id,
        sum(owned.weight) as weight,
        sum(case when owned.instrument <> 'offset' then owned.weight else 0 end) as exposure,
        max(securities.name) as name
    from owned
    inner join {{ ref('snapshots') }} as snapshots on owned.snapshot_key = snapshots.snapshot_key
    left join {{ ref('held_snapshots') }} as opened
        on
            owned.snapshot_key = opened.snapshot_key
            and owned.held_portfolio_id = opened.held_portfolio_id
    left join {{ ref('security_attributes') }} as securities
        on owned.attributes_key = securities.attributes_key
    left join {{ ref('combined_ids') }} as combined
        on
            owned.snapshot_key = combined.snapshot_key
            and owned.attributes_key = combined.attributes_key
    where opened.snapshot_key is null
    group by 1, 2, 3, 4
)

select
    portfolio_id,  -- text: The portfolio or mix
    date,  -- date: The holdings date
    security_id,  -- text: The security, as in holding_weights
    through_id,  -- text: The fund that holds the security, or the portfolio if held directly
    weight,  -- fraction: Net share of the whole portfolio, with derivatives at market value
    exposure,  -- fraction: Net share of the whole portfolio, with derivatives at full exposure
    name  -- text: The security's name
from added
