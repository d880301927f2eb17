-- The holdings date of each set of weights, when the mix is treated as a portfolio. Undated weights
-- take the latest holdings date of the mix's parts, and come before the mix's dated weights.
-- Individual securities have no holdings date, and take the latest holdings date in the inputs. A
-- mix with neither funds to look through nor securities has no holdings date.
-- grain: weights_key
-- columns: weights_key integer, mix_id text, is_dated boolean, is_portfolio boolean, date date,
--     from_month integer, to_month integer, rebalance text

with inputs as (
    select max(last_date) as last_date from {{ ref('holdings_spans') }}
),

reach as (
    select
        chains.mix_id,
        coalesce(
            max(weights.last_holdings_date),
            case when bool_or(weights.kind = 'security') then max(inputs.last_date) end
        ) as last_date
    from {{ ref('mix_chains') }} as chains
    inner join {{ ref('mix_weights') }} as weights on chains.held_mix_id = weights.mix_id
    cross join inputs
    group by chains.mix_id
)

select
    dates.weights_key,
    dates.mix_id,
    dates.date is not null as is_dated,
    reach.last_date is not null as is_portfolio,
    case
        when dates.date is not null then dates.date
        when reach.last_date >= dates.valid_until then {{ month_end('dates.to_month - 1') }}
        else reach.last_date
    end as date,
    dates.from_month,
    dates.to_month,
    mixes.rebalance
from {{ ref('mix_dates') }} as dates
inner join reach on dates.mix_id = reach.mix_id
inner join {{ ref('mixes') }} as mixes on dates.mix_id = mixes.mix_id
