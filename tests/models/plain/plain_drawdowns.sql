with levels as (
    select *, product(1 + total_return) over so_far as level
    from {{ ref('window_months') }}
    window so_far as (partition by fund_key, as_of_month, months order by month_number)
),

falls as (
    select *, level / greatest(1, max(level) over so_far) as of_peak
    from levels
    window so_far as (partition by fund_key, as_of_month, months order by month_number)
),

plain as (
    select series_key, as_of_month, months, min(of_peak) as of_peak
    from falls
    group by series_key, as_of_month, months
)

select [plain.of_peak] as plain, [exp(fast.log_fall)] as fast
from plain
left join {{ ref('drawdowns') }} as fast using (series_key, as_of_month, months)
