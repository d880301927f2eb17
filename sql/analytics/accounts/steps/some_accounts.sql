-- Up to two account ids, for suggesting which command to run next.
-- grain: account_id
-- kind: query
-- order: account_id

select account_id from {{ ref('account_links') }}
order by account_id
limit 2
