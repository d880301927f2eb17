-- Two funds, if there are as many: enough to name the only one.
-- grain: fund_id
-- kind: query

select fund_id from {{ ref('funds') }}
where fund_key <= 2
