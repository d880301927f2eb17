-- Each mix's rebalancing rule, costs and data coverage, for each date of its weights. Coverage is
-- the share of the mix's gross weight that has the data, with nested mixes expanded into their
-- parts.
-- grain: mix_id, date
-- kind: result
-- needs: mixes
-- show: mix_id, date, rebalance, fee, expense_ratio, returns_coverage, holdings_coverage, name
-- order: mix_id, date desc

with covered as (
    select
        weights_key,
        {{ coverage('weight', 'has_returns') }} as returns_coverage,
        {{ coverage('weight', 'has_holdings') }} as holdings_coverage
    from {{ ref('mix_leaves') }}
    group by weights_key
),

lacking as (
    select
        weights_key,
        string_agg(leaf_id, ', ' order by leaf_id) as ids
    from (
        select distinct
            weights_key,
            leaf_id
        from {{ ref('mix_leaves') }}
        where not has_returns
    ) as leaves
    group by weights_key
),

last_runs as (
    select
        series.id,
        runs.first_month,
        runs.last_month
    from {{ ref('unbroken_histories') }} as runs
    inner join {{ ref('series') }} as series on runs.series_key = series.series_key
    where series.is_mix
    qualify row_number() over (partition by series.id order by runs.first_month desc) = 1
)

select
    mixes.mix_id,  -- text: The mix
    standing.date,  -- date: The date of the mix's weights; for an undated mix, its holdings date
    mixes.name,  -- text: The mix's name, or its id if it has none
    mixes.rebalance,  -- text: How often the mix rebalances: month, quarter, year or none
    mixes.fee,  -- fraction: The mix's annual fee, which is deducted from its returns
    costs.expense_ratio,  -- fraction: The weighted average of the parts' annual expense ratios, without the mix's own fee
    costs.expense_coverage,  -- fraction: Share of the mix that has an expense ratio, or is cash
    covered.returns_coverage,  -- fraction: The share of the mix that has returns; the mix itself has returns only if this is 100%
    covered.holdings_coverage,  -- fraction: Share of the mix that is looked through, or is cash
    {{ month_end('last_runs.first_month') }}
        as first_month_end,  -- date: First month end of the mix's latest continuous return history
    {{ month_end('last_runs.last_month') }}
        as last_month_end,  -- date: Last month end of the mix's latest continuous return history
    standing.is_dated,  -- boolean: False if the mix's weights were given without a date
    mixes.benchmark_id,  -- text: The mix's benchmark
    case
        when lacking.ids is not null then 'no returns for ' || lacking.ids
        when last_runs.id is null then 'no month in which all its parts have a return'
    end as unavailable_reason,  -- text: Why the mix has no returns with these weights
    case when not given.is_whole then given.total end
        as amount  -- number: The mix's total value, if its parts were given as amounts of money
from {{ ref('mix_snapshots') }} as standing
inner join {{ ref('mixes') }} as mixes on standing.mix_id = mixes.mix_id
inner join {{ ref('mix_dates') }} as given on standing.weights_key = given.weights_key
inner join covered on standing.weights_key = covered.weights_key
inner join {{ ref('mix_costs') }} as costs on standing.weights_key = costs.weights_key
left join lacking on standing.weights_key = lacking.weights_key
left join last_runs on mixes.mix_id = last_runs.id
