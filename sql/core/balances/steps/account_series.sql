-- The rows that accounts add to the series model, one for each account whose returns come from its
-- own values. Accounts take the series keys after the mixes. An account's benchmark serves as its
-- index.
-- grain: id
-- columns: id text, series_key integer, account_key integer, name text, index_id text,
--     currency text

with taken as (
    select count(*) as last_key from {{ ref('part_series') }}
)

select
    accounts.account_id as id,
    cast(taken.last_key + row_number() over (order by accounts.account_key) as integer)
        as series_key,
    accounts.account_key,
    accounts.name,
    benchmarks.id as index_id,
    {{ main_currency('accounts.unit') }} as currency
from {{ ref('account_list') }} as accounts
cross join taken
left join {{ ref('part_series') }} as namesake on accounts.account_id = namesake.id
left join {{ ref('part_series') }} as benchmarks on accounts.benchmark_id = benchmarks.id
where accounts.kind = 'statement' and namesake.id is null
