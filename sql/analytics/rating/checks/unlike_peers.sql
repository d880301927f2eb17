-- Funds of clearly different kinds that are rated against each other because no categories were
-- given. The warning is raised if the 90th percentile of their three-year standard deviations is
-- over three times the 10th percentile, and over three percentage points higher.
-- grain: id
-- kind: check

with deviations as (
    select
        funds.fund_id,
        scored.as_of_month,
        sqrt(12) * stddev_samp(months.total_return) as deviation
    from {{ ref('funds') }} as funds
    inner join {{ ref('rating_scores') }} as scored on funds.fund_key = scored.fund_key
    inner join {{ ref('rating_span') }} as span on scored.as_of_month = span.last_month
    inner join {{ ref('return_months') }} as months
        on
            funds.series_key = months.series_key
            and scored.as_of_month - months.month_number between 0 and 35
    where
        funds.is_uncategorised and scored.months = 36 and scored.stars is not null
        and funds.fund_id not in (
            select changes.fund_id from {{ ref('category_changes') }} as changes
        )
    group by funds.fund_id, scored.as_of_month
),

placed as (
    select
        deviations.*,
        row_number() over (order by {{ to_places('deviation', 10) }}, fund_id) - 1 as place,
        count(*) over () as funds
    from deviations
)

select
    {{ issue('warning', 'funds', 'unlike_peers', literal('All'), month_end('calm.as_of_month')) }},
    {{ say(
        'No fund has a category, so all {} are rated against each other, but they are of '
        'different kinds: {} has an annualized standard deviation of {}, while {} has {}. Their '
        'stars mostly reflect that difference. Give each fund a category in a funds table.',
        'calm.funds', 'calm.fund_id', percent('calm.deviation'),
        'wild.fund_id', percent('wild.deviation')
    ) }} as message
from placed as calm
inner join placed as wild on calm.place = wild.funds - 1 - wild.place
where
    calm.place = calm.funds // 10
    and wild.deviation > greatest(3 * calm.deviation, calm.deviation + 0.03)
