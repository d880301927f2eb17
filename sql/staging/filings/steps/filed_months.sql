-- Every monthly return that was filed. Of several returns for one share class and month, the later
-- filing's takes precedence. A return that is impossible, or that the portfolio's other share
-- classes show to be wrong, is not used.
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
        {{ month }} as month_place,
        month_number as report_month,
        month_number - {{ 3 - month }} as month_number,
        return_{{ month }} as total_return
    from {{ ref('filed_classes') }}
    where fund_id is not null and return_{{ month }} is not null
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

judged as (
    select
        months.*,
        odd.siblings,
        odd.pattern,
        {{ is_possible_month('months.total_return') }} and not coalesce(odd.is_settled, false)
            as is_usable
    from months
    left join {{ ref('odd_classes') }} as odd
        on
            months.filing_key = odd.filing_key and months.line = odd.line
            and months.month_place = odd.month_place
)

select
    filing_key,
    line,
    fund_id,
    month_number,
    total_return,
    returns_source,
    case when is_usable then row_number() over (
        partition by fund_id, month_number
        order by
            is_usable desc, filed_on desc, report_month desc, is_amendment desc,
            filing_key desc, line asc
    ) end as place,
    siblings,
    pattern
from judged
