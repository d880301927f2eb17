-- The growth and the moments of each window. The figures for the index, the category average or the
-- risk-free series are NULL where that series lacks a month.
-- grain: id, last_month
-- kind: query

with aligned as (
    select
        windows.id,
        windows.last_month,
        fund.total_return as fund_return,
        average.total_return as category_return,
        case when windows.index_history >= windows.months then market.total_return end
            as index_return,
        case when windows.risk_free_history >= windows.months then risk_free.total_return end
            as risk_free_return
    from {{ ref('return_months') }} as fund
    inner join {{ ref('rolling_windows') }} as windows
        on
            fund.series_key = windows.series_key
            and fund.month_number between windows.last_month - windows.months + 1
            and windows.last_month
    {% for name, key in [
        ('risk_free', 'windows.risk_free_key'),
        ('market', 'windows.index_key'),
        ('average', average_key('windows.category_key')),
    ] %}
    left join {{ ref('benchmark_returns') }} as {{ name }}
        on {{ key }} = {{ name }}.series_key and fund.month_number = {{ name }}.month_number
    {% endfor %}
),

months as (
    select
        aligned.*,
        fund_return - risk_free_return as excess,
        index_return - risk_free_return as index_excess
    from aligned
)

select
    id,
    last_month,
    {% for name in ['fund_return', 'index_return', 'category_return'] %}
    {% set growth %}sum({{ log_growth(name) }}){% endset %}
    {% set wipeouts %}sum({{ wipeout(name) }}){% endset %}
    case
        when count({{ name }}) = count(*) then {{ period_return(growth, wipeouts, 'count(*)') }}
    end as {{ name }},
    {% endfor %}
    {{ variation_of('fund_return') }} as return_variation,
    avg(excess) as fund_mean,
    {{ variation_of('excess') }} as fund_variation,
    avg(index_excess) as index_mean,
    {{ variation_of('index_excess') }} as index_variation,
    {{ covariation_of('excess', 'index_excess') }} as covariation
from months
group by id, last_month
