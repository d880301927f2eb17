-- The rows that filings add to bond_surveys.
-- grain: portfolio_id, date
-- kind: view
-- feeds: bond_surveys
-- columns: portfolio_id text, date date, effective_duration number,
--     below_investment_grade fraction, source_key integer, source_row integer

select
    risks.portfolio_id,
    risks.date,
    risks.duration as effective_duration,
    risks.below_investment_grade,
    filings.bond_surveys_source as source_key,
    {{ blank('integer') }} as source_row
from {{ ref('filed_risks') }} as risks
inner join {{ ref('received_filings') }} as filings on risks.report_key = filings.filing_key
where risks.fault is null and coalesce(risks.duration, risks.below_investment_grade) is not null
