-- Each fund in each rating month, with its expense ratio and its three-year statistics. Each ranked
-- figure has its percentile among the category's share classes that have the figure.
-- grain: fund_id, as_of
-- kind: view

with fund_months as (
    select
        funds.fund_id,
        funds.portfolio_id,
        funds.name,
        funds.ticker,
        funds.currency,
        periods.category,
        months.category_key,
        months.history,
        {{ index_name('months.index_key', 'market.id') }} as index_id,
        {{ month_end('months.as_of_month') }} as as_of
    from {{ ref('fund_rating_months') }} as months
    inner join {{ ref('funds') }} as funds on months.fund_key = funds.fund_key
    inner join {{ ref('category_periods') }} as periods
        on
            months.fund_key = periods.fund_key
            and months.as_of_month between periods.from_month and periods.to_month
    left join {{ ref('series') }} as market on months.index_key = market.series_key
),

figures as (
    select
        fund_months.*,
        case when expenses.is_filed then filed.expense_ratio else expenses.expense_ratio end
            as expense_ratio,
        fits.alpha,
        fits.beta,
        fits.r_squared,
        risk.standard_deviation,
        risk.sharpe_ratio,
        risk.tracking_error,
        risk.max_drawdown
    from fund_months
    left join {{ ref('fund_expenses') }} as expenses on fund_months.fund_id = expenses.id
    left join {{ ref('filed_expenses') }} as filed
        on fund_months.fund_id = filed.fund_id and {{ in_force('filed', 'fund_months.as_of') }}
    {% for name, view in [('fits', ref('mpt_statistics')), ('risk', ref('risk_statistics'))] %}
    left join {{ view }} as {{ name }}
        on
            fund_months.fund_id = {{ name }}.fund_id
            and fund_months.as_of = {{ name }}.as_of
            and {{ name }}.months = 36
    {% endfor %}
)

{% set among_peers %}partition by category_key, as_of{% endset %}
select
    {% for figure, best in [
        ('expense_ratio', 'asc'), ('alpha', 'desc'), ('sharpe_ratio', 'desc'),
    ] %}
    {% set order %}{{ to_places(figure, 10) }} {{ best }} nulls last{% endset %}
    {% set place %}rank() over ({{ among_peers }} order by {{ order }}){% endset %}
    {% set peers %}count({{ figure }}) over ({{ among_peers }}){% endset %}
    case
        when category_key is not null and {{ figure }} is not null
            then {{ percentile_rank(place, peers) }}
    end as {{ figure }}_rank,
    {% endfor %}
    figures.*
from figures
