-- Each line of holdings with the key of its label (see security_labels).
-- grain: source_key, source_row
-- kind: view

select
    lines.source_key,
    lines.source_row,
    lines.portfolio_id,
    lines.date,
    lines.security_id,
    lines.instrument,
    lines.market_value,
    lines.value_currency,
    lines.shares,
    labels.label_key
from {{ ref('named_lines') }} as lines
inner join {{ ref('security_labels') }} as labels
    on
        {{ has_label('lines', 'labels') }}
