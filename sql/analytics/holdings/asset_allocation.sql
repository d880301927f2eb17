-- Long, short and net exposure to each asset class. The net weights add up to 1.
-- grain: portfolio_id, date, asset_class
-- kind: result
-- order: portfolio_id, date desc, long_weight desc, short_weight, asset_class

with sums as (
    select
        snapshot_key,
        asset_class,
        sum(case when is_short then 0 else weight end) as long_weight,
        sum(case when is_short then weight else 0 end) as short_weight
    from {{ ref('look_through_positions') }}
    group by snapshot_key, asset_class
)

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    classes.asset_class,  -- text: Asset class: stock, bond, preferred, convertible, cash or other
    coalesce(sums.long_weight, 0)
        as long_weight,  -- fraction: Long positions as a share of total market value
    coalesce(sums.short_weight, 0)
        as short_weight,  -- fraction: Short positions as a share of total market value; negative
    coalesce(sums.long_weight + sums.short_weight, 0)
        as net_weight  -- fraction: Net share of total market value: long_weight plus short_weight
from {{ ref('snapshots') }} as snapshots
cross join {{ listed(var('contract').securities['asset_class'].choices, 'asset_class', 'varchar') }}
    as classes
left join sums
    on snapshots.snapshot_key = sums.snapshot_key and classes.asset_class = sums.asset_class
where snapshots.total is not null
