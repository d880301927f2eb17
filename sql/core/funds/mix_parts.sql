-- The parts of each mix, and the data available for each part. For a mix whose weights were given
-- without a date, the date column is the mix's holdings date in the holdings views, or NULL if the
-- mix has no holdings.
-- grain: mix_id, date, id
-- kind: result
-- needs: mixes
-- show: mix_id, date, id, weight, has_returns, has_holdings, expense_ratio, name
-- order: mix_id, date desc, weight desc, id

with known as (
    select
        weights_key,
        id,
        bool_or(has_holdings) as has_holdings,
        max(holdings_date) as holdings_date,
        {{ weighted_expense('weight', 'expense_ratio', 'is_cash') }} / nullif(sum(weight), 0)
            as expense_ratio
    from {{ ref('mix_leaves') }}
    group by weights_key, id
),

spans as (
    select
        series_key,
        min(first_month) as first_month,
        max(last_month) as last_month
    from {{ ref('unbroken_histories') }}
    group by series_key
)

select
    weights.mix_id,  -- text: The mix
    standing.date,  -- date: The date of the mix's weights; for an undated mix, its holdings date
    weights.id,  -- text: The id of the part: a fund, index, security, mix or cash
    weights.name,  -- text: The part's name, or its id if it has none
    weights.weight,  -- fraction: The part's share of the mix; the weights add up to 1
    spans.series_key is not null as has_returns,  -- boolean: True if the part has monthly returns
    coalesce(known.has_holdings, false)
        as has_holdings,  -- boolean: True if the part is cash, or has holdings to look through to
    known.holdings_date,  -- date: The part's holdings date; for a nested mix, the latest among its own parts
    case
        when weights.kind = 'mix' then known.expense_ratio
        when weights.kind = 'cash' then 0
        else weights.expense_ratio
    end as expense_ratio,  -- fraction: The part's annual expense ratio; for a nested mix, the weighted average of its own parts
    mixes.rebalance,  -- text: How often the mix rebalances: month, quarter, year or none
    mixes.fee,  -- fraction: The mix's annual fee
    weights.kind,  -- text: Kind of part: fund, security, mix or cash; an index counts as a fund
    weights.portfolio_id,  -- text: The portfolio whose holdings are used for this part
    case
        when spans.series_key > 0 then {{ month_end('spans.first_month') }}
    end as first_month_end,  -- date: End of the first month in which the part has a return
    case
        when spans.series_key > 0 then {{ month_end('spans.last_month') }}
    end as last_month_end  -- date: End of the last month in which the part has a return
from {{ ref('mix_weights') }} as weights
inner join {{ ref('mix_snapshots') }} as standing on weights.weights_key = standing.weights_key
inner join {{ ref('mixes') }} as mixes on weights.mix_id = mixes.mix_id
left join known on weights.weights_key = known.weights_key and weights.id = known.id
left join spans on weights.series_key = spans.series_key
