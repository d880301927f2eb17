-- A book is one portfolio over one period, with the anchor that its weights are inferred from.
-- Portfolios that share a benchmark and dates share its books, so the benchmark is worked out once.
-- grain: portfolio_id, weights_date, end_date

with needed as (
    select
        members.member_id as portfolio_id,
        periods.weights_date,
        periods.end_date,
        bool_or(members.is_principal) as is_principal
    from {{ ref('single_periods') }} as periods
    inner join {{ ref('attributed_portfolios') }} as members on periods.portfolio_id = members.portfolio_id
    group by members.member_id, periods.weights_date, periods.end_date
)

select
    cast(row_number() over (order by needed.portfolio_id, needed.weights_date, needed.end_date) as integer) as book_key,
    needed.portfolio_id,
    needed.weights_date,
    needed.end_date,
    needed.is_principal,
    anchors.snapshot_key,
    anchors.anchor_date,
    anchors.source_date,
    epochs.epoch,
    case
        when anchors.anchor_date < needed.weights_date then 'forward'
        when anchors.anchor_date > needed.weights_date then 'backward'
        else 'actual'
    end as inference
from needed
inner join {{ ref('anchors') }} as anchors
    on needed.portfolio_id = anchors.portfolio_id and {{ in_force('anchors', 'needed.weights_date') }}
inner join {{ ref('epochs') }} as epochs on {{ in_force('epochs', 'needed.weights_date') }}
