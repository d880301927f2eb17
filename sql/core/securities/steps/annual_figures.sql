-- The year's figures in each 10-K, with growth annualized over the years that the 10-K shows, where
-- the first and last figures are both positive. A company that shows its cash flows and no
-- dividends is taken to pay none.
-- grain: accession

{% set measures = ['earnings', 'sales', 'cash flow', 'book value'] %}

with spans as (
    select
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
        spans.*,
        case
            when years > 0 and earliest > 0 and latest > 0
                then power(latest / earliest, 1 / cast(years as double)) - 1
        end as growth
    from spans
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
