-- Each measure in a report, for its own period and for the same period in earlier years. Companies
-- choose among several tags, so the first tag in sec_tags.csv that has the report's own period is
-- used for all years.
-- grain: accession, measure, quarters, years_back

with dated as (
    select
        facts.accession,
        sec_tags.measure,
        cast(sec_tags.preference as integer) as preference,
        cast(facts.quarters as integer) as quarters,
        -- A fiscal year of 52 or 53 weeks may end in the next month or the one before.
        {{ month_of('reports.period_end') }} - {{ month_of('facts.period_end') }} + 1
            as months_back,
        facts.value
    from {{ source('sec_facts') }} as facts
    inner join {{ csv('sec_tags') }} on facts.tag = sec_tags.tag
    inner join {{ ref('company_reports') }} as reports on facts.accession = reports.accession
    where
        facts.value is not null
        and lower(facts.unit) in ('usd', 'usd/shares', 'shares')
        and facts.quarters between 0 and 4
),

yearly as (
    select
        accession,
        measure,
        quarters,
        preference,
        months_back // 12 as years_back,
        value,
        months_back,
        min(case when months_back <= 2 then preference end)
            over (partition by accession, measure, quarters) as chosen
    from dated
    where months_back >= 0 and months_back % 12 <= 2
)

select
    accession,
    measure,
    quarters,
    years_back,
    value
from yearly
where preference = chosen
qualify
    row_number() over (
        partition by accession, measure, quarters, years_back
        order by abs(months_back % 12 - 1) asc, value desc
    ) = 1
