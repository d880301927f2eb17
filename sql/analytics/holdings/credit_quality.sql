-- The credit quality breakdown from the manager's survey (the bond_surveys table), with a row for
-- each reported grade.
-- grain: portfolio_id, date, grade
-- kind: result
-- show: portfolio_id, date, grade, weight
-- order: portfolio_id, date desc, grade_order

with surveys as (
    {{ one_row_per_key('bond_surveys') }}
),

shares as (
    {% for column, grade in [
        ('aaa', 'AAA'), ('aa', 'AA'), ('a', 'A'), ('bbb', 'BBB'), ('bb', 'BB'), ('b', 'B'),
        ('below_b', 'Below B'), ('not_rated', 'Not rated'),
    ] %}
    select
        portfolio_id,
        date,
        cast('{{ grade }}' as varchar) as grade,
        {{ column }} as weight,
        {{ loop.index }} as grade_order
    from surveys
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    portfolio_id,  -- text: The portfolio
    date,  -- date: The date of the manager's bond survey
    grade,  -- text: The credit grade: AAA to Below B, or Not rated
    weight,  -- fraction: Net share of the portfolio in this credit grade, as reported
    grade_order  -- integer: Sort order of the grade, from 1 for AAA to 8 for Not rated
from shares
where weight is not null
