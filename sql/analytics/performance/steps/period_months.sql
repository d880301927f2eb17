-- The monthly returns for the whole months in the period, for each series that has all of those
-- months and enough of them for statistics. The index return and the risk-free return are each NULL
-- throughout if that series lacks a month. The later steps group by id, so that a filter on id is
-- pushed down to the scan.
-- grain: id, month_number
-- kind: query

with aligned as (
    select
        subjects.id,
        subjects.months,
        fund.month_number,
        fund.total_return,
        {{ log_or_ruin('fund.total_return') }} as log_growth,
        case when subjects.risk_free_history >= subjects.months then risk_free.total_return end
            as risk_free_return,
        case when subjects.index_history >= subjects.months then market.total_return end
            as index_return
    from {{ asked_months(ref('return_months')) }} as fund
    inner join {{ ref('period_subjects') }} as subjects
        on
            fund.series_key = subjects.series_key
            and fund.month_number between subjects.first_month and subjects.last_month
    {% for name, key in [('risk_free', 'risk_free_key'), ('market', 'index_key')] %}
    left join {{ ref('benchmark_returns') }} as {{ name }}
        on
            subjects.{{ key }} = {{ name }}.series_key
            and fund.month_number = {{ name }}.month_number
    {% endfor %}
    where subjects.months between {{ fewest_months() }} and subjects.history
)

select
    aligned.*,
    total_return - risk_free_return as excess,
    index_return - risk_free_return as index_excess,
    total_return - index_return as active
from aligned
