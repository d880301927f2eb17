-- Every monthly return that was filed. Of several for one class and month, the later filing's comes
-- first. A loss of over 100% is impossible, and has no place.
-- grain: filing_key, line, month_number

with months as (
    {% for month in [1, 2, 3] %}
    select
        filing_key,
        line,
        fund_id,
        filed_on,
        is_amendment,
        returns_source,
        month_number as report_month,
        month_number - {{ 3 - month }} as month_number,
        return_{{ month }} as total_return
    from {{ ref('filed_classes') }}
    where fund_id is not null and return_{{ month }} is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    filing_key,
    line,
    fund_id,
    month_number,
    total_return,
    returns_source,
    case when total_return >= -1 then row_number() over (
        partition by fund_id, month_number
        order by
            total_return < -1, filed_on desc, report_month desc, is_amendment desc,
            filing_key desc, line asc
    ) end as place
from months
