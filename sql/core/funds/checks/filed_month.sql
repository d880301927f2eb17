-- A note that says how the rating month was chosen. Each fund files quarterly, at its own quarter
-- end, so many funds have not yet filed returns for the last two months in the N-PORT data.
-- grain: code
-- kind: check
-- needs: nport_filings

with filed as (
    select {{ month_of('max(filed.date)') }} as last_month
    from {{ filed_rows('returns') }} as filed
)

select
    {{ issue('info', 'returns', 'default_month', day=month_end('span.last_month')) }},
    {{ say(
        '{} is the latest month that 90% of live funds{} have reached. The filings run to {}; '
        'choose another month with --as-of.',
        month_label('span.last_month'),
        literal(', and the risk-free series,' if var('risk_free_id') else ''),
        month_label('filed.last_month')
    ) }} as message
from {{ ref('rating_span') }} as span
cross join filed
where filed.last_month is not null and {{ literal(var('as_of') is none) }}
