-- Each derivative's instrument, asset class and signed exposure, or what is unclear about it. A
-- derivative without a size or a direction counts in the asset class `other`, at market value. A
-- future's notional is its value on the trade date, so its profit since then belongs to its
-- exposure.
-- grain: filing_key, line

{% set payoff_sign %}{{ sign_of('sizes.payoff') }}{% endset %}

with directed as (
    select
        sizes.*,
        {{ holding_name('sizes') }} as name,
        case
            when sizes.derivative = 'FUT' then 'future'
            when sizes.derivative = 'FWD' then 'forward'
            when sizes.derivative in ('OPT', 'SWO', 'WAR') then 'option'
            else 'swap'
        end as instrument,
        case
            when sizes.has_currency_legs
                then case when sizes.bought_currency = 'USD' then -1 else 1 end
            -- Filers differ on whether a call on a swap pays fixed or receives it.
            when sizes.derivative = 'SWO' then null
            when sizes.derivative in ('OPT', 'WAR')
                then case sizes.written when 'Purchased' then 1 when 'Written' then -1 end
            when sizes.derivative = 'SWP' and sizes.asset_kind = 'DFE' then 1
            -- They differ too on which side of a rate or credit swap is the long one.
            when swaps.is_on_rates or swaps.direction is not null then swaps.direction
            -- The notional of a right is a number of shares.
            when {{ mentions('sizes.derivative_remark', 'rights?|warrants?') }} then null
            else coalesce(
                {{ sign_of('sizes.contract_payoff') }},
                case when sizes.notional < 0 or sizes.balance < 0 then -1 end,
                {{ payoff_sign }}
            )
        end as direction,
        swaps.direction = 1 and not swaps.is_on_rates
        and ({{ payoff_sign }} = -1 or (sizes.asset_kind = 'DE' and sizes.notional < 0))
            as is_at_odds,
        case
            when abs(sizes.delta) > 1 then null
            when sizes.put_or_call = 'Put' then -abs(sizes.delta)
            when sizes.put_or_call = 'Call' then abs(sizes.delta)
        end as signed_delta
    from {{ ref('derivative_sizes') }} as sizes
    left join {{ ref('swap_directions') }} as swaps
        on sizes.filing_key = swaps.filing_key and sizes.line = swaps.line
),

judged as (
    select
        directed.*,
        case
            -- The public form withholds delta, and the holdings family says so.
            when instrument = 'option' and signed_delta is null then 'no_delta'
            when size is null and instrument = 'option' then 'unknown_underlying_price'
            when size is null then 'unknown_notional'
            when direction is null then 'unknown_direction'
        end as obstacle
    from directed
)

select
    judged.filing_key,
    judged.line,
    judged.report_key,
    judged.name,
    judged.instrument,
    judged.market_value,
    judged.balance,
    judged.currency,
    judged.asset_kind,
    judged.size,
    judged.signed_delta as delta,
    coalesce(nullif(judged.obstacle, 'no_delta'), case
        when judged.is_at_odds then 'doubtful_direction'
    end) as doubt,
    case
        when judged.obstacle is not null then null
        when judged.has_currency_legs or judged.instrument in ('swap', 'option')
            then judged.direction * judged.size
        else judged.direction * judged.size + coalesce(judged.profit, 0)
    end as exposure,
    case
        when judged.asset_kind = 'DFE' and {{ is_named_for_commodity('judged.name') }} then 'other'
        when judged.has_currency_legs then 'cash'
        when judged.obstacle is not null then 'other'
        else {{ filed_class('judged.asset_kind') }}
    end as asset_class,
    -- Its codes may be its underlying's, and would classify a profit as if it were an exposure.
    {% for code in ['isin', 'cusip', 'ticker', 'other_code'] %}
    case when coalesce(judged.obstacle, 'no_delta') = 'no_delta' then judged.{{ code }} end
        as {{ code }},
    {% endfor %}
    case
        when coalesce(judged.obstacle, 'no_delta') = 'no_delta'
            then coalesce(funds.portfolio_id, judged.underlying_code, judged.underlying_index)
    end as underlying_id,
    case when judged.obstacle is null then funds.portfolio_id end as held_portfolio_id
from judged
-- Rates and indexes are called SOFR and CDX, and so are funds. Only an equity ticker is trusted.
left join {{ ref('filed_fund_codes') }} as funds
    on case when judged.asset_kind = 'DE' then upper(judged.underlying_ticker) end = funds.code
