-- Two portfolios, if there are as many: enough to name the only one.
-- grain: portfolio_id
-- kind: query

select distinct portfolio_id from {{ ref('asset_allocation') }}
order by portfolio_id
limit 2
