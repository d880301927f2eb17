-- Average credit quality and the fixed-income style box, from the manager's survey (the
-- bond_surveys table). Credit grades are scored on a linear scale from 1 (AAA) to 7 (below B).
-- Unrated bonds count as B, or as BBB in a municipal fund. Duration is short up to 3.5 years and
-- intermediate up to 6 years; for a municipal fund, the limits are 4.5 and 7 years.
-- grain: portfolio_id, date
-- kind: result
-- show: portfolio_id, date, effective_duration, average_credit_quality, style_box,
--     unavailable_reason
-- order: portfolio_id, date desc

with surveys as (
    {{ one_row_per_key('bond_surveys') }}
),

summed as (
    select
        surveys.*,
        coalesce(aaa, 0) + coalesce(aa, 0) + coalesce(a, 0) + coalesce(bbb, 0) + coalesce(bb, 0)
        + coalesce(b, 0) + coalesce(below_b, 0) + coalesce(not_rated, 0) as surveyed,
        1 * coalesce(aaa, 0) + 2 * coalesce(aa, 0) + 3 * coalesce(a, 0) + 4 * coalesce(bbb, 0)
        + 5 * coalesce(bb, 0) + 6 * coalesce(b, 0) + 7 * coalesce(below_b, 0)
        + case when municipal then 4 else 6 end * coalesce(not_rated, 0) as points,
        case when municipal then 1 else 0 end as extra_years
    from surveys
),

graded as (
    select
        summed.*,
        case when surveyed > 0 then points / surveyed end as credit_score,
        case
            when surveyed > 0 then least(greatest({{ round_half_up('points / surveyed') }}, 1), 7)
        end as grade
    from summed
)

select
    portfolio_id,  -- text: The portfolio
    date,  -- date: The date of the manager's bond survey
    effective_duration,  -- number: Effective duration in years, as reported
    case grade
        when 1 then 'AAA' when 2 then 'AA' when 3 then 'A' when 4 then 'BBB'
        when 5 then 'BB' when 6 then 'B' when 7 then 'Below B'
    end as average_credit_quality,  -- text: The average credit grade, from AAA to Below B
    case when grade <= 2 then 'High ' when grade <= 4 then 'Medium ' when grade > 4 then 'Low ' end
    || {{ duration_band('effective_duration', 'extra_years') }}
        as style_box,  -- text: Bond style box: credit quality and duration, High Short to Low Long
    credit_score,  -- number: Average credit score from 1 (AAA) to 7 (below B), before rounding
    nullif(surveyed, 0)
        as credit_coverage,  -- fraction: Sum of the weights that the survey reports by credit grade
    effective_maturity,  -- number: Effective maturity in years, as reported
    amt_share,  -- fraction: Share subject to the alternative minimum tax, as reported
    case
        when grade is null and from_publisher then 'a filing has no credit grades'
        when grade is null then 'the survey has no credit shares'
        when effective_duration is null then 'the survey has no duration'
    end as unavailable_reason,  -- text: Why there is no style box
    below_investment_grade  -- fraction: The share rated below BBB; for a filing, this is measured by credit-spread risk
from graded
