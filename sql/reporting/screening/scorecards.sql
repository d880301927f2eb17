-- Each fund's score on the scorecard criteria, and whether the fund is on the watch list.
-- grain: fund_id, as_of
-- kind: result view
-- needs: returns, prices
-- warnings: performance, rating, mpt, screening
-- order: as_of desc, status desc, score, fund_id

with totals as (
    select
        fund_id,
        as_of,
        sum(points) as applying,
        sum(case when passed is not null then points else 0 end) as tested,
        sum(case when passed then points else 0 end) as earned
    from {{ ref('scorecard_tests') }}
    group by fund_id, as_of
),

scores as (
    select
        funds.fund_id,
        months.as_of_month,
        {{ safe_divide('totals.earned', 'totals.tested') }} as score,
        {{ safe_divide('totals.tested', 'totals.applying') }} as coverage
    from {{ ref('fund_rating_months') }} as months
    inner join {{ ref('funds') }} as funds on months.fund_key = funds.fund_key
    left join totals
        on funds.fund_id = totals.fund_id and totals.as_of = {{ month_end('months.as_of_month') }}
),

-- Points may be decimals, so a share that misses by rounding alone still counts.
judged as (
    select
        scores.*,
        case
            when coverage is null or coverage < 0.5 - 1e-10 then 'unknown'
            when score < {{ literal(var('scorecard.pass_share')) }} - 1e-10 then 'watch'
            else 'pass'
        end as status
    from scores
)

select
    fund_id,  -- text: The share class, or a mix
    {{ month_end('as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    score,  -- fraction: Points earned, as a share of the points that could be tested
    coverage,  -- fraction: Points that could be tested, as a share of all applicable points
    status,  -- text: unknown if coverage is under 50%, else watch if the score is below scorecard.pass_share, else pass
    lag(status, 3) over history
        as previous_status,  -- text: The fund's status three months earlier, if --since covers it
    cast(as_of_month - coalesce(
        max(case when status <> 'watch' then as_of_month end) over history,
        min(as_of_month) over history - 1
    ) as integer) as months_on_watch,  -- integer: The number of consecutive months on watch, counted no further back than --since
    case
        when coverage is null then 'no criterion with points applies to it'
        when score is null then 'it has no figure for any criterion with points'
    end as unavailable_reason  -- text: Why there is no score
from judged
window history as (partition by fund_id order by as_of_month)
