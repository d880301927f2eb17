-- Each report's duration and its share below investment grade, from its own risk figures. Duration
-- is the change in value for a basis point, over all currencies and terms, times 10,000, divided by
-- net assets. Filers differ on its sign. The share below investment grade is measured as a share of
-- the credit-spread risk.
-- grain: report_key

with sums as (
    select
        risks.filing_key,
        {% for risk, name in [
            ('rates', 'dv01'), ('investment grade', 'high_grade'),
            ('below investment grade', 'low_grade'),
        ] %}
        abs(sum({{ over_all_terms('risks') }}) filter (where risks.risk = '{{ risk }}'))
            as {{ name }},
        {% endfor %}
        min(risks.fault) as fault
    from {{ source('nport_risks') }} as risks
    group by risks.filing_key
),

measured as (
    select
        reports.report_key,
        reports.portfolio_id,
        reports.date,
        sums.fault,
        -- A fund with few bonds may file zeros for figures that it need not give.
        10000 * nullif(sums.dv01, 0) / reports.net_assets as duration,
        {{ safe_divide(
            'coalesce(sums.low_grade, 0)',
            'coalesce(sums.low_grade, 0) + coalesce(sums.high_grade, 0)'
        ) }} as below_investment_grade
    from sums
    inner join {{ ref('filed_reports') }} as reports on sums.filing_key = reports.report_key
    where reports.net_assets >= 1
)

select
    report_key,
    portfolio_id,
    date,
    duration,
    below_investment_grade,
    coalesce(fault, case when duration > 100 then 'they give a duration of over 100 years' end)
        as fault
from measured
