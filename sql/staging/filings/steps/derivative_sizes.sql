-- Each derivative's size in dollars, without its sign. A currency contract is sized by its foreign
-- leg: the dollar leg plus the profit, or else the leg bought. An option is sized by its principal,
-- or by its shares at the price at which the fund holds that stock. Some filers mark a notional
-- with its contract's currency although the notional is in dollars. That shows when the contract's
-- dollar value and its notional differ by exactly the profit, or when the profit exceeds the
-- converted notional.
-- grain: filing_key, line
-- kind: view

with derivatives as (
    select
        lines.*,
        coalesce(notional_currency, currency) as size_currency,
        coalesce(underlying_isin, underlying_cusip, underlying_ticker) as underlying_code,
        sold_currency is not null or bought_currency is not null as has_currency_legs
    from {{ ref('standing_lines') }} as lines
    where derivative is not null
),

share_prices as (
    select
        options.filing_key,
        options.line,
        {{ safe_divide('sum(abs(held.value))', 'sum(abs(held.balance))') }} as price
    from derivatives as options
    inner join {{ ref('standing_lines') }} as held on options.report_key = held.report_key
    where
        options.delta is not null and held.derivative is null and held.units = 'NS'
        and options.underlying_code in (held.isin, held.cusip, held.ticker)
    group by options.filing_key, options.line
),

rated as (
    select
        derivatives.*,
        {% for amount in ['size', 'bought', 'sold'] %}
        case
            when derivatives.{{ amount }}_currency = 'USD' then 1
            -- A filing's rates for one currency may differ a little, and the line's own is used.
            when
                derivatives.{{ amount }}_currency = derivatives.currency
                and derivatives.exchange_rate / {{ amount }}_rates.per_dollar between 0.95 and 1.05
                then derivatives.exchange_rate
            else {{ amount }}_rates.per_dollar
        end as {{ amount }}_rate,
        {% endfor %}
        share_prices.price as share_price
    from derivatives
    left join share_prices
        on derivatives.filing_key = share_prices.filing_key and derivatives.line = share_prices.line
    {% for amount in ['size', 'bought', 'sold'] %}
    left join {{ ref('filed_rates') }} as {{ amount }}_rates
        on
            derivatives.report_key = {{ amount }}_rates.report_key
            and derivatives.{{ amount }}_currency = {{ amount }}_rates.currency
    {% endfor %}
)

select
    rated.*,
    nullif(case
        when sold_currency = 'USD' and sold is not null then abs(sold) + coalesce(profit, 0)
        when bought_currency = 'USD' and bought is not null then abs(bought) - coalesce(profit, 0)
        when has_currency_legs
            then coalesce(abs(bought) / bought_rate, abs(sold) / sold_rate + market_value)
        when derivative in ('OPT', 'SWO', 'WAR')
            then coalesce(abs(principal) / size_rate, abs(balance * option_shares) * share_price)
        -- Some filers give the number of contracts, which their profit then dwarfs.
        when derivative = 'FUT' and abs(notional) = abs(balance) and 2 * abs(profit) > abs(notional)
            then null
        when abs(abs(abs(value) - abs(notional)) - abs(profit)) <= 1e-4 * abs(notional)
            then abs(notional)
        when size_rate > 20 and abs(profit) between abs(notional) / size_rate and abs(notional) / 4
            then abs(notional)
        else abs(notional) / size_rate
    end, 0) as size
from rated
