-- The total, load-adjusted, excess and risk-adjusted returns, annualized, for every complete
-- window. The load cap and the tax adjustment affect only the excess and risk-adjusted returns.
-- grain: fund_key, as_of_month, months

{% set gamma = literal(var('rating.gamma')) %}

with whole_windows as (
    select
        sums.fund_key,
        sums.as_of_month,
        sums.months,
        fund_months.series_key,
        fund_months.portfolio_key,
        fund_months.category_key,
        fund_months.load_cap,
        fund_months.risk_free_history >= sums.months as has_risk_free,
        fund_months.category_key is not null
        and fund_months.category_rated
        and fund_months.risk_free_history >= sums.months
        and coalesce(fund_months.months_since_suspension >= sums.months, true) as is_eligible,
        {{ growth_or_ruin('sums.log_growth') }} as growth,
        exp(sums.log_gross_up) as gross_up,
        exp(sums.log_risk_free) as risk_free_growth,
        sums.disutility / sums.months as mean_disutility
    from {{ ref('rating_sums') }} as sums
    inner join {{ ref('fund_rating_months') }} as fund_months
        on
            sums.fund_key = fund_months.fund_key
            and sums.as_of_month = fund_months.as_of_month
            and sums.risk_free_key = fund_months.risk_free_key
    where fund_months.history >= sums.months
),

charged as (
    select
        windows.*,
        coalesce(loads.front, 0) as front,
        coalesce(loads.deferred_load, 0) as deferred_load,
        coalesce(loads.redemption, 0) as redemption,
        -- The deferred load is charged on the lesser of the first and last NAV. Without NAVs, total
        -- growth is used instead.
        least(1, coalesce({{ safe_divide('closing.nav', 'opening.nav') }}, windows.growth))
            as deferred_base,
        coalesce(loads.deferred_load > 0 and (closing.nav is null or opening.nav is null), false)
            as lacks_navs
    from whole_windows as windows
    left join {{ ref('fund_loads') }} as loads
        on
            windows.fund_key = loads.fund_key
            and windows.as_of_month = loads.as_of_month
            and windows.months = loads.months
    left join {{ ref('month_end_prices') }} as closing
        on windows.series_key = closing.series_key and windows.as_of_month = closing.month_number
    left join {{ ref('month_end_prices') }} as opening
        on
            windows.series_key = opening.series_key
            and windows.as_of_month - windows.months = opening.month_number
),

-- Formula 19.
after_loads as (
    select
        charged.*,
        {{ growth_after_loads('growth', 'front', 'deferred_load', 'redemption', 'deferred_base') }}
            as standard_growth,
        {{ growth_after_loads(
            'growth * gross_up', 'least(front, load_cap)', 'least(deferred_load, load_cap)',
            'redemption', 'deferred_base'
        ) }} as rated_growth
    from charged
),

annualised as (
    select
        after_loads.*,
        -- Formula 23.
        case
            when has_risk_free then {{ annualise('rated_growth / risk_free_growth', 'months') }}
        end as excess_return
    from after_loads
)

select
    fund_key,
    as_of_month,
    months,
    portfolio_key,
    category_key,
    is_eligible,
    lacks_navs,
    {{ annualise('growth', 'months') }} as total_return,
    {{ annualise('standard_growth', 'months') }} as load_adjusted_return,
    excess_return,
    -- Formulas 10 and 24 are power(avg(power(1 + ER, -gamma)), -12 / gamma) - 1. The load factor a
    -- of formulas 20 and 21 is the same in every month's ER, so it comes out of the mean as a to
    -- the twelfth. tests/models/test_fast_forms.py checks that the two are equal. At a gamma of 0
    -- it is formula 11.
    case
        when abs({{ gamma }}) < 1e-8 or rated_growth = 0 then excess_return
        when has_risk_free
            then
                (1 + {{ annualise('rated_growth / (growth * gross_up)', 'months') }})
                * power(mean_disutility, -12 / nullif({{ gamma }}, 0)) - 1
    end as risk_adjusted_return
from annualised
