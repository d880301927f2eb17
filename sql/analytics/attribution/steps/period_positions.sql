-- The positions of each holding period, as reported. Each position has its return over the period,
-- and its drift: the factor that carries its weight from the holdings date to the day before the
-- period starts. With R the return between those two dates, drift is 1 + R going forward and 1 / (1
-- + R) going backward. Drift is NULL where R is incomplete, or is -100% going backward; formulas 1
-- to 10 then leave the weight unchanged. A held fund without a return of its own drifts by the
-- return of its holdings.
-- grain: holding_period_key, attributes_key, is_short, part

with held_drifts as (
    select
        periods.holding_period_key,
        at_start.portfolio_id,
        {{ level_ratio('at_holdings', 'at_start') }} as drift
    from {{ ref('holding_periods') }} as periods
    inner join {{ ref('portfolio_chains') }} as chains on periods.portfolio_id = chains.portfolio_id
    {% for mark, day in [('at_holdings', 'holdings_date'), ('at_start', 'weights_date')] %}
    inner join {{ ref('held_fund_levels') }} as {{ mark }}
        on
            chains.held_portfolio_id = {{ mark }}.portfolio_id
            and periods.{{ day }} = {{ mark }}.date
    {% endfor %}
),

lines as (
    select
        periods.holding_period_key,
        positions.attributes_key,
        positions.is_short,
        positions.part,
        positions.description_key,
        positions.instrument,
        positions.asset_class,
        positions.weight as source_weight,
        held.series_key,
        series.daily_table is not null as is_daily,
        periods.weights_date <> last_day(periods.weights_date)
        or periods.end_date <> last_day(periods.end_date) as is_mid_month,
        held_periods.holding_period_key as held_period_key,
        {{ growth_between('at_start', 'at_end') }} - 1 as security_return,
        case periods.inference
            when 'forward'
                then coalesce({{ growth_between('at_holdings', 'at_start') }}, held_drifts.drift)
            when 'backward'
                then 1 / nullif(coalesce(
                    {{ growth_between('at_start', 'at_holdings') }}, 1 / held_drifts.drift
                ), 0)
        end as drift
    from {{ ref('reported_positions') }} as positions
    inner join {{ ref('holding_periods') }} as periods
        on positions.snapshot_key = periods.snapshot_key
    left join {{ ref('security_series') }} as held
        on
            case when positions.instrument <> 'offset' then positions.description_key end
            = held.description_key
    left join {{ ref('attributed_series') }} as series on held.series_key = series.series_key
    left join {{ ref('holding_periods') }} as held_periods
        on
            positions.held_portfolio_id = held_periods.portfolio_id
            and periods.weights_date = held_periods.weights_date
            and periods.end_date = held_periods.end_date
    left join held_drifts
        on
            periods.holding_period_key = held_drifts.holding_period_key
            and positions.held_portfolio_id = held_drifts.portfolio_id
    {% for mark, day in [
        ('at_holdings', 'holdings_date'), ('at_start', 'weights_date'), ('at_end', 'end_date'),
    ] %}
    left join {{ ref('period_end_levels') }} as {{ mark }}
        on held.series_key = {{ mark }}.series_key and periods.{{ day }} = {{ mark }}.date
    {% endfor %}
    where positions.weight is not null
)

select
    holding_period_key,
    attributes_key,
    is_short,
    part,
    -- Offsets describe no security: 0 stands for the unlisted remainder, and -1 for the cash.
    case when instrument <> 'offset' then description_key when part = 'unlisted' then 0 else -1 end
        as description_key,
    held_period_key,
    source_weight,
    security_return,
    drift,
    is_daily,
    case
        when is_short and {{ literal(var('attribution.side') == 'long') }}
            then 'short, and only the long side is attributed'
        when held_period_key is not null then null
        when asset_class = 'other' and series_key is null
            then 'unrecognised: it has no asset class or returns'
        when asset_class <> 'stock' then 'not a stock: ' || asset_class
        when series_key is null then 'unrecognised: no returns for this id'
        when security_return is null and is_mid_month and not is_daily
            then 'its returns are monthly, and a date inside a month needs daily returns or prices'
        when security_return is null then 'its returns do not cover the period'
    end as excluded_reason
from lines
