-- The first and last rating month. By default the last rating month is the latest month that the
-- risk-free series and more than half of the live funds cover. A fund is live if it had a return in
-- the year up to that month. A tenth of the funds launched by then must be live, so that a few
-- stray series cannot set the date. Filings come quarterly, each at its fund's own quarter end.
-- With filings, 90% of the live funds must cover the month, and a fund that has missed two filings
-- is not live.
-- grain: last_month

with origin as (
    select count(*) > 0 as is_filed from {{ source('sources') }}
    where shape = 'filing' and input_table = 'returns'
),

extents as (
    select
        series_key,
        min(first_month) as first_month,
        max(last_month) as last_month
    from {{ ref('unbroken_histories') }}
    group by series_key
),

cohorts as (
    select
        fund.first_month,
        fund.last_month,
        least(fund.last_month, coalesce(risk_free.last_month, fund.last_month)) as covered_month,
        count(*) as funds
    from {{ ref('category_periods') }} as periods
    inner join extents as fund
        on
            periods.series_key = fund.series_key
            and fund.last_month between periods.from_month and periods.to_month
    left join extents as risk_free on periods.risk_free_key = risk_free.series_key
    -- Mixes affect the month only if there are no funds.
    inner join {{ ref('funds') }} as funds on periods.fund_key = funds.fund_key
    group by 1, 2, 3, funds.is_mix
    qualify rank() over (order by funds.is_mix) = 1
),

candidates as (
    select
        months.covered_month,
        origin.is_filed,
        sum(cohorts.funds) filter (where cohorts.covered_month >= months.covered_month) as covering,
        sum(cohorts.funds) filter (
            where
            months.covered_month - cohorts.last_month < case when origin.is_filed then 6 else 12 end
        ) as live,
        sum(cohorts.funds) as born
    from (select distinct each_cohort.covered_month from cohorts as each_cohort) as months
    inner join cohorts on months.covered_month >= cohorts.first_month
    cross join origin
    group by months.covered_month, origin.is_filed
),

chosen as (
    select
        coalesce(
            {{ literal(var('as_of')) }},
            max(covered_month) filter (
                where is_filed and 10 * covering >= 9 * live and 10 * live >= born
            ),
            max(covered_month) filter (where 2 * covering > live and 10 * live >= born),
            max(covered_month),
            (select max(cohorts.last_month) from cohorts),
            (select max(lacking.month_number) from {{ ref('missing_rates') }} as lacking),
            -- Factors alone have no funds to set the month, and still have trailing returns.
            (
                select max(extents.last_month)
                from extents
                inner join {{ ref('series') }} as series on extents.series_key = series.series_key
                inner join {{ ref('french_series') }} as french on series.id = french.id
            )
        ) as last_month
    from candidates
)

select
    coalesce({{ literal(var('since')) }}, last_month) as first_month,
    last_month
from chosen
where last_month is not null
