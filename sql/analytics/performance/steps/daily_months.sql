-- The months whose daily returns are used. Daily returns must compound to the monthly return, so a
-- month has no daily returns if a given monthly return replaces its prices. Where returns were
-- given in excess of the risk-free rate, that rate is spread evenly over the month's days.
-- grain: series_key, month_number

{% set log_growth %}sum({{ log_or_ruin('total_return') }}){% endset %}
with compounded as (
    select
        summary_key,
        input_table,
        series_key,
        month_number,
        count(*) as days,
        min(previous_date) as opening_date,
        max(date) as closing_date,
        {{ growth_or_ruin(log_growth) }} as growth
    from {{ ref('daily_rows') }}
    group by summary_key, input_table, series_key, month_number
),

compared as (
    select
        compounded.*,
        1 + months.total_return as monthly_growth,
        {% if var('has_excess_returns') %}
        excess.series_key is not null as is_excess
        {% else %}
        false as is_excess
        {% endif %}
    from compounded
    left join {{ ref('return_months') }} as months
        on
            compounded.series_key = months.series_key
            and compounded.month_number = months.month_number
    {% if var('has_excess_returns') %}
    left join {{ ref('excess_months') }} as excess
        on
            compounded.series_key = excess.series_key
            and compounded.month_number = excess.month_number
    {% endif %}
    -- A payout that could not be converted is missing from the daily returns too.
    left join {{ ref('missing_rates') }} as unconverted
        on
            compounded.series_key = unconverted.series_key
            and compounded.month_number = unconverted.month_number
            and unconverted.lacks_payout
    where unconverted.series_key is null
)

select
    summary_key,
    series_key,
    month_number,
    opening_date,
    closing_date,
    monthly_growth is not null as is_whole,
    case when is_excess then power(monthly_growth / growth, 1e0 / days) else 1 end
        as risk_free_growth
from compared
where
    case
        when is_excess then growth > 0 and monthly_growth > 0
        else coalesce(abs(growth - monthly_growth) <= 1e-9 * (1 + growth), true)
    end
qualify row_number() over (partition by series_key, month_number order by input_table desc) = 1
