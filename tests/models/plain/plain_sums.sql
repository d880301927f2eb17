with fast as (
    {{ trailing_sums(
        ref('return_months'), ['series_key'], ['total_return'], var('mpt.windows'), ref('rating_span')
    ) }}
),

plain as (
    select series_key, as_of_month, months, sum(total_return) as total_return
    from {{ ref('window_months') }}
    group by fund_key, series_key, as_of_month, months
)

select [plain.total_return] as plain, [fast.total_return] as fast
from plain
left join fast using (series_key, as_of_month, months)
