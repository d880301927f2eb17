-- The time-weighted and money-weighted returns of each account, with its net cash flow and gain.
-- Where the values are a fund's net assets, the money-weighted return is the return of the fund's
-- average investor. Returns are cumulative up to 366 days, and annualized on a 365-day year beyond
-- that.
-- grain: account_id, period
-- kind: result
-- show: account_id, period, net_flow, gain, closing_value, time_weighted_return,
--     money_weighted_return, benchmark_value, unavailable_reason
-- order: account_id, period <> 'ytd', length(period), period

with measured as (
    select
        periods.*,
        totals.net_flow,
        case when periods.is_annualized then 365e0 / periods.days else 1 end as to_a_year,
        case
            when totals.first_unmeasured_date is null and not totals.has_no_money
                then totals.log_growth
        end as time_weighted_log,
        rates.log_growth as money_weighted_log,
        rates.log_growth * 365 / periods.days as annual_log,
        case
            when periods.end_date is null then 'no value is known for this period'
            when periods.first_date = periods.end_date then 'only one value is known'
            when periods.wanted_date < periods.first_date
                then {{ say('its first value is on {}', 'periods.first_date') }}
            when periods.start_date is null
                then {{ say('no value on {} or in the week before', 'periods.wanted_date') }}
            when totals.has_no_money then 'no money was paid in'
        end as period_reason,
        'no time-weighted return: no money was invested, or the loss exceeded 100%, up to '
        || cast(totals.first_unmeasured_date as varchar) as time_weighted_reason,
        'no money-weighted return: ' || rates.reason as money_weighted_reason
    from {{ ref('account_periods') }} as periods
    left join {{ ref('period_totals') }} as totals on periods.period_key = totals.period_key
    left join {{ ref('period_rates') }} as rates on periods.period_key = rates.period_key
)

select
    links.account_id,  -- text: The account
    measured.period,  -- text: The period: ytd, 1y, 3y, 5y, 10y or inception
    measured.start_date,  -- date: The day of the opening value
    measured.end_date,  -- date: The day of the closing value
    measured.opening_value,  -- number: Account value on start_date, after that day's cash flows
    measured.net_flow,  -- number: Deposits less withdrawals after start_date
    measured.closing_value - measured.opening_value - measured.net_flow
        as gain,  -- number: Investment gain: closing value less opening value less net flow
    measured.closing_value,  -- number: Account value at the end of end_date
    {{ growth_or_ruin('measured.time_weighted_log * measured.to_a_year') }} - 1
        as time_weighted_return,  -- fraction: Return with the effect of cash flows removed
    {{ growth_or_ruin('measured.money_weighted_log * measured.to_a_year') }} - 1
        as money_weighted_return,  -- fraction: Money-weighted return, which allows for the size and timing of the cash flows
    case
        when measured.annual_log < 700 then {{ growth_or_ruin('measured.annual_log') }} - 1
    end as irr,  -- fraction: The annual internal rate of return, as XIRR gives it
    benchmarks.benchmark_value,  -- number: The closing value if the same cash flows had been invested in the benchmark
    links.benchmark_id,  -- text: The account's benchmark_id in portfolios, else the first --index
    links.series_id,  -- text: The fund or mix whose returns the account earns, if any
    links.name,  -- text: The account's name, or its id if it has none
    links.kind,  -- text: Kind of account: statement, plan (flows into a fund or mix) or net assets
    coalesce({{ run_currency() }}, links.unit)
        as currency,  -- text: The currency of the account's amounts, where known
    coalesce(
        measured.period_reason,
        nullif(concat_ws('; ', measured.time_weighted_reason, measured.money_weighted_reason), ''),
        case when measured.annual_log >= 700 then 'its rate is too large to annualize' end,
        case
            when benchmarks.benchmark_value is null
                then 'no benchmark value: ' || links.benchmark_id || ' lacks a month of the period'
        end
    ) as unavailable_reason  -- text: Why a figure is missing
from measured
inner join {{ ref('account_links') }} as links on measured.account_key = links.account_key
left join {{ ref('benchmark_values') }} as benchmarks on measured.period_key = benchmarks.period_key
