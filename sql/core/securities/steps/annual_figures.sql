-- The year's figures in each 10-K, with growth annualized over the years that the 10-K shows, where
-- the first and last figures are both positive. A company that shows its cash flows and no
-- dividends is taken to pay none. An amendment may restate only some figures, and the others then
-- come from the earlier filings for the same year.
-- grain: accession

{% set measures = ['earnings', 'sales', 'cash flow', 'book value'] %}

with spans as (
    select
        reports.cik,
        reports.period_end,
        reports.filed_on,
        facts.accession,
        facts.measure,
        facts.years_back as years,
        facts.value as earliest,
        first_value(facts.value) over (
            partition by facts.accession, facts.measure order by facts.years_back
        ) as latest
    from {{ ref('company_facts') }} as facts
    inner join {{ ref('company_reports') }} as reports on facts.accession = reports.accession
    where
        reports.is_annual
        and facts.quarters = case when facts.measure = 'book value' then 0 else 4 end
    qualify
        row_number() over (
            partition by facts.accession, facts.measure order by facts.years_back desc
        ) = 1
),

grown as (
    select
        reports.accession,
        spans.measure,
        spans.latest,
        case
            when spans.years > 0 and spans.earliest > 0 and spans.latest > 0
                then power(spans.latest / spans.earliest, 1 / cast(spans.years as double)) - 1
        end as growth
    from {{ ref('company_reports') }} as reports
    inner join spans
        on
            reports.cik = spans.cik and reports.period_end = spans.period_end
            and reports.filed_on >= spans.filed_on
    where reports.accession in (select own.accession from spans as own)
    qualify
        row_number() over (
            partition by reports.accession, spans.measure
            order by spans.filed_on desc, spans.accession desc
        ) = 1
)

select
    accession,
    {% for measure in measures %}
    {% set column = measure | replace(' ', '_') %}
    max(latest) filter (where measure = '{{ measure }}') as {{ column }},
    max(growth) filter (where measure = '{{ measure }}') as {{ column }}_growth,
    {% endfor %}
    coalesce(
        max(abs(latest)) filter (where measure = 'dividends'),
        case when bool_or(measure = 'cash flow') then 0 end
    ) as dividends
from grown
group by accession
having bool_or(measure in ('earnings', 'sales', 'cash flow'))
