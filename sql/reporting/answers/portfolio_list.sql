-- Every portfolio that any family has figures for.
-- grain: portfolio_id
-- kind: query

select portfolio_id from {{ ref('portfolio_summary') }}
union
select portfolio_id from {{ ref('portfolio_styles') }}
union
select portfolio_id from {{ ref('attribution_periods') }}
union
select portfolio_id from {{ ref('fixed_income_styles') }}
