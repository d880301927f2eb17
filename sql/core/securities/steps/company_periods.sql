-- What was known of each company from each day on which it filed: the reports that then had its
-- latest sector, share count, book value and annual figures. An amendment of an older period does
-- not displace a later period's report. A share count dates from its first filing, as an amendment
-- that repeats it has not restated it for a split since then.
-- grain: cik, valid_from

with reports as (
    select
        reports.*,
        row_number() over (
            partition by reports.cik
            order by reports.period_end, reports.filed_on, reports.accession
        ) as place,
        counts.shares,
        min(reports.filed_on) over (partition by reports.cik, reports.period_end, counts.shares)
            as shares_filed_on,
        books.value as book_value,
        years.accession as annual_accession
    from {{ ref('company_reports') }} as reports
    left join {{ ref('share_counts') }} as counts on reports.accession = counts.accession
    left join {{ ref('company_facts') }} as books
        on
            reports.accession = books.accession and books.measure = 'book value'
            and books.quarters = 0 and books.years_back = 0
    left join {{ ref('annual_figures') }} as years on reports.accession = years.accession
),

{% set facts = ['issuer', 'sector', 'shares', 'book_value', 'annual_accession'] %}
latest as (
    select distinct
        cik,
        {% for fact in facts %}
        max(case when {{ fact }} is not null then place end) over so_far as place_of_{{ fact }},
        {% endfor %}
        filed_on
    from reports
    window so_far as (partition by cik order by filed_on)
)

select
    latest.cik,
    {% for fact in facts %}
    with_{{ fact }}.{{ fact }},
    {% endfor %}
    with_shares.shares_filed_on,
    with_annual_accession.filed_on as annual_filed_on,
    {{ validity('latest.filed_on', 'latest.cik', backdated=false) }}
from latest
{% for fact in facts %}
left join reports as with_{{ fact }}
    on latest.cik = with_{{ fact }}.cik and latest.place_of_{{ fact }} = with_{{ fact }}.place
{% endfor %}
